"""The words that people put in headings, in English and the commoner European languages.

Each list runs from English through German, French, Spanish, Italian, Portuguese, Dutch and Polish
to Russian. Words are compared folded: in lower case, without accents or punctuation.
"""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from flowshop.formats.reading import Role

Meaning = Role | Literal["id", "total", "setup", "count", "priority"]

_WORDS: dict[Meaning, str] = {
    "job": """job, jobs, job name, name, order, orders, work order, wo, production order, product,
        products, part, parts, part name, item, items, task, tasks, lot, batch, project, routing id,
        workpiece, book, j, i, auftrag, auftrage, auftragsname, produkt, teil, artikel, werkstuck,
        tache, taches, travail, travaux, commande, produit, nom, ordre de fabrication, of, trabajo,
        trabajos, tarea, tareas, pedido, orden, producto, pieza, nombre, lavoro, lavori, commessa,
        ordine, prodotto, nome, tarefa, tarefas, trabalho, ordem, produto, opdracht, taak, naam,
        zadanie, zadania, zlecenie, nazwa, работа, деталь, детали, заказ, задание, изделие""",
    "id": """id, no, nr, num, number, index, idx, code, ref, reference, sku, row, line no, sl no,
        sr no, s no, serial, po, unnamed 0, nummer, lfd nr, auftragsnummer, auftragsnr,
        artikelnummer, numero, n°, codigo, codice, lp, номер""",
    "route": """route, routes, routing, operations, steps, process route, path, process plan,
        arbeitsplan, arbeitsfolge, gamme, ruta, percorso, ciclo, rota, roteiro, marszruta,
        маршрут""",
    "after": """after, comes after, after job, after jobs, follows, predecessor, predecessors, pred,
        preds, precedence, preceded by, depends on, dependency, dependencies, prerequisite,
        prerequisites, immediate predecessor, immediate predecessors, nach, vorganger, vorgaenger,
        apres, predecesseur, predecesseurs, anteriorite, despues de, predecesor, predecesores,
        predecesora, predecesoras, dopo, predecessore, predecessori, apos, depois de, predecessora,
        na, voorganger, voorgangers, po zadaniu, poprzednik, poprzedniki, после""",
    "lag": """lag, lags, time lag, lag time, min lag, wait, waiting, wait time, waiting time, delay,
        transfer time, transport time, wartezeit, liegezeit, attente, espera, attesa, wachttijd,
        opoznienie, задержка""",
    "release": """release, releases, release date, release time, released, ready, ready time,
        ready date, arrival, arrival time, arrival date, available, available from, earliest start,
        earliest, not before, rj, r j, ri, r i, freigabe, freigabetermin, fruhester start,
        fruhester beginn, ankunft, verfugbar ab, disponibilite, date de disponibilite, disponible,
        arrivee, llegada, liberacion, fecha de liberacion, fecha de llegada, rilascio,
        data di rilascio, liberacao, chegada, data de liberacao, vrijgave, beschikbaar, dostepnosc,
        termin gotowosci, поступление""",
    "due": """due, due date, due dates, duedate, due time, due by, due on, deadline, delivery date,
        promised, promise date, promised date, ship date, ship by, need by, needed by, required by,
        required date, finish by, target date, dj, d j, di, d i, termin, liefertermin, lieferdatum,
        fallig, faellig, falligkeit, falligkeitsdatum, fallig am, frist, endtermin, echeance,
        date d echeance, date due, date limite, date de livraison, delai, fecha de entrega,
        fecha entrega, fecha limite, vencimiento, plazo, scadenza, data di consegna, data consegna,
        prazo, data de entrega, leverdatum, vervaldatum, termin realizacji, срок""",
    "weight": """weight, weights, importance, penalty, wj, w j, wi, w i, gewicht, gewichtung, poids,
        peso, ponderacion, waga, вес""",
    "priority": """priority, prio, prioritat, prioritaet, priorite, prioridad, priorita, prioridade,
        prioriteit, priorytet, приоритет""",
    "quantity": """quantity, quantities, qty, qnty, pieces, pcs, units, amount, copies, lot size,
        batch size, order size, demand, menge, anzahl, stuck, stueck, stuckzahl, stk, losgrosse,
        quantite, qte, cantidad, unidades, piezas, quantita, qta, pezzi, quantidade, qtd, aantal,
        hoeveelheid, ilosc, sztuk, количество""",
    "family": """family, families, colour, color, product family, job family, colour family,
        color family, setup family, setup group, setup class, group, familie, farbe, rustgruppe,
        gruppe, famille, couleur, familia, famiglia, colore, cor, kleur, rodzina, kolor, цвет""",
    "machine": """machine, machines, machine name, mach, mc, m c, resource, resources, work center,
        work centre, workcenter, workcentre, workstation, work station, station, equipment,
        maschine, maschinen, arbeitsplatz, ressource, poste, maquina, maquinas, recurso, macchina,
        macchine, risorsa, maszyna, maszyny, stanowisko, станок, станки, машина""",
    "duration": """time, times, duration, durations, processing time, processing times,
        process time, proc time, ptime, pt, run time, runtime, cycle time, operation time, op time,
        time per piece, unit time, minutes, mins, min, hours, hrs, seconds, pij, p ij, pj, p j,
        zeit, zeiten, dauer, bearbeitungszeit, bearbeitungszeiten, minuten, stunden, duree, temps,
        temps operatoire, tiempo, tiempos, duracion, tiempo de proceso, tiempo de procesamiento,
        tempo, tempi, durata, duracao, tempo de processamento, tijd, duur, czas, czas trwania,
        время, длительность""",
    "step": """step, operation, op, oper, seq, sequence, op seq, operation sequence, position, pos,
        stage, schritt, arbeitsgang, vorgang, avo, folge, reihenfolge, etape, phase, paso,
        operacion, secuencia, fase, operazione, passo, etapa, operacao, stap, bewerking, krok,
        operacja, операция, шаг""",
    "total": """total, totals, sum, grand total, subtotal, sub total, total time, average, avg,
        makespan, cmax, load, machine load, workload, idle time, utilisation, utilization, minimum,
        maximum, mean, σ, ∑, summe, gesamt, gesamtzeit, insgesamt, zwischensumme, mittelwert, somme,
        totaux, moyenne, suma, promedio, totale, somma, soma, totaal, som, razem, итого, всего,
        сумма""",
    "setup": """changeover, changeovers, change over, setup, setups, set up, setup time,
        setup times, changeover time, changeover times, rustzeit, rustzeiten, ruestzeit,
        ruestzeiten, umrustzeiten, rustmatrix, changement, changements, reglage, reglages, cambio,
        cambios, preparacion, attrezzaggio, omsteltijd, omsteltijden, przezbrojenie, przezbrojenia,
        переналадка""",
    "count": "count, how many, number of machines, machine count, identical",
    "ignore": """customer, client, description, desc, note, notes, comment, comments, remark,
        remarks, status, price, unit price, cost, costs, value, revenue, profit, margin, material,
        operator, owner, supplier, date, order date, start, start time, end, end time, finish time,
        completion, completion time, flow time, tardiness, lateness, slack, lead time, year, week,
        width, height, length, thickness, size, phone, zip, rank, kunde, beschreibung, bezeichnung,
        bemerkung, preis, kosten, datum, prix, cout, remarque, cliente, descripcion, precio, costo,
        coste, fecha, notas, prezzo, preco, klant, prijs, klient, cena, uwagi, клиент, цена""",
}
_MEANINGS = {
    " ".join(word.split()): meaning
    for meaning, words in _WORDS.items()
    for word in words.split(",")
}
SURE_CORNER = "Job name"
"""A first heading after which rows are jobs, whatever their names suggest."""
PLAIN_CORNERS = ("Job", SURE_CORNER)

_SETTING_LABELS = {
    "name": "name",
    "unit": "unit|units|time unit|einheit|zeiteinheit|unité|unidad|unità",
    "start": "start|start date|plan start|beginn|startdatum|début|inicio|inizio",
    "hours": "working hours|work hours|hours|shifts|arbeitszeit|arbeitszeiten|horaires|horario",
    "holidays": "holidays|holiday|days off|feiertage|jours fériés|festivos|festivi",
    "date_order": "date order",
    "machines": "machines",
    "objective": "objective",
    "any_order": "any order",
}
SETTING = re.compile(
    "(?:" + "|".join(f"(?P<{key}>{words})" for key, words in _SETTING_LABELS.items()) + ") ?:",
    re.IGNORECASE,
)
"""A label such as "Start:" that opens a line of settings beside a table."""

# Stems of the machines and trades that tables name most often.
_MACHINE = re.compile(
    r"\b(?:machine|maschine|maquina|macchina|maszyna|station|stage|workcent|cnc|saw|drill|paint"
    r"|lathe|mill|grind|cut|weld|sand|polish|press|print|bind|fold|pack|assembl|inspect|turn|wash"
    r"|dry|oven|bak|mix|sew|finish|coat|test|laser|punch|bend|stamp|dye|sag|bohr|fras|dreh|lack"
    r"|schleif|montage|corte|torno|pintura|taladr|percage|peinture|taglio|станок)"
)
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LETTERS = str.maketrans({"ł": "l", "ø": "o", "№": "no"})
_LONGEST_HEADING = 80


def fold(text: str) -> str:
    """Lower case, single spaces and no accents."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return " ".join(text.lower().split())


def words_of(text: str) -> list[str]:
    """The folded words of a heading, without what stands in brackets."""
    bare = _BRACKETS.sub(" ", text[: _LONGEST_HEADING * 2])
    return re.findall(r"[^\W_]+°?|∑", fold(_CAMEL.sub(" ", bare)))


@lru_cache(maxsize=4096)
def _meaning(heading: str) -> Meaning | None:
    words = words_of(heading)
    if not words:
        return "id" if heading == "#" else None
    if known := _MEANINGS.get(" ".join(words)) or _MEANINGS.get("".join(words)):
        return known
    first, last = _MEANINGS.get(words[0]), _MEANINGS.get(words[-1])
    rest = _MEANINGS.get(" ".join(words[:-1]))
    if last == "id" and len(words) > 1:
        return rest if rest in ("job", "machine", "step", "after") else "id"
    if first == "id" and _MEANINGS.get(" ".join(words[1:]).removeprefix("de ")) == "job":
        return "job"
    if first in ("lag", "total", "setup", "due", "release", "quantity") and len(words[0]) > 2:
        return first
    if last in ("due", "quantity", "weight", "priority", "family", "total", "lag", "ignore"):
        return last if len(words[-1]) > 2 and words[-1] not in ("end", "start", "size") else None
    # A unit after the word, as in "duration_min" or "Time in hours".
    if last == "duration" or words[-1] in ("h", "s", "sec", "days"):
        head = _MEANINGS.get(" ".join(words[:-1]).removesuffix(" in"))
        return "duration" if head in ("duration", "machine", "job", "step") else head
    return None


def meaning(heading: str) -> Meaning | None:
    """What a heading stands for, or None if it is no known word and so may name a machine.

    >>> meaning("Due date"), meaning("Fälligkeit"), meaning("Order no."), meaning("Saw")
    ('due', 'due', 'job', None)
    """
    return None if len(heading) > _LONGEST_HEADING or heading[:1] == '"' else _meaning(heading)


def series_of(label: str) -> Meaning | None:
    """What a label such as "Job 3", "M2" or "Op 1" is one of: job, machine, step, duration."""
    if part := re.fullmatch(
        r"(?i)(?:op|operation|step)[ _]?\d+[ _-]+(\w+)", label[:_LONGEST_HEADING]
    ):
        return _MEANINGS.get(fold(part[1]))  # As in "Op 1 machine".
    found = re.fullmatch(r"([^\W\d_]+)(?:[ _.#-]*\d+|[ _-]+[^\W\d_])", label[:_LONGEST_HEADING])
    if not found:
        return None
    word = fold(found[1])
    short: dict[str, Meaning] = {
        "m": "machine",
        "o": "step",
        "p": "duration",
        "t": "duration",
        "м": "machine",
    }
    kind = short.get(word) or _MEANINGS.get(word)
    return kind if kind in ("job", "machine", "step", "duration") else None


def is_changeover_title(text: str) -> bool:
    """Whether `text` opens like "Changeovers on Saw", "Setup times" or "Colour changeovers"."""
    if len(text) < 5 or text[0] == '"':
        return False
    words = words_of(text)[:3]
    return any(_MEANINGS.get(word) == "setup" for word in [*words, " ".join(words[:2])])


def names_machine(label: str) -> bool:
    """Whether `label` sounds like a machine: "M2", "Machine A", "Saw" or "Time on M1"."""
    words = " ".join(words_of(label))
    return bool(re.search(r"\b[mм] ?\d+$", words) or _MACHINE.search(words)) or (
        series_of(label) == "machine"
    )
