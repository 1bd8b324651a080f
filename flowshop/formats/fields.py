"""Each field of a shop, declared once. `docs/model.md` gives their meaning.

The problem file, the page's grid and the headings of tables all draw on these entries. The file
lists the fields in this order, and their defaults are the model's.
"""

from dataclasses import KW_ONLY, MISSING, dataclass, fields
from functools import cached_property
from typing import Any, Literal

from flowshop.model.job import Job, Link
from flowshop.model.machine import Machine
from flowshop.model.operation import Actual, Operation, Option, Pin
from flowshop.model.shop import Shop

Kind = Literal[
    "text",
    "machine",
    "family",
    "jobs",
    "flag",
    "count",
    "number",
    "time",
    "clock time",
    "gap",
    "moment",
    "periods",
    "hours",
    "calendar",
    "resources",
    "notes",
    "event",
    "changeovers",
    "first changeovers",
]
"""How a value is spelt. A `time` is working time, and a `gap` is clock time of either sign."""


@dataclass(frozen=True)
class Field:
    """`name` is that of the model's attribute. A field with a `title` can be a table's column."""

    name: str
    kind: "Kind | Part | Parts"
    title: str = ""
    _: KW_ONLY
    since: int = 2
    """The first format that has the field."""
    about: str = ""
    """What the page says of it: its meaning, or for a machine or a link an example."""
    headings: str = ""
    """What people head its column, in the manner of `spelling/words.py`."""
    beside: Literal["", "on", "after"] = ""
    """How it stands beside a machine's times: "Setup on Saw", "Lag after Saw". What comes
    `after` a step concerns the way to the next."""
    within: str = ""
    """The field of an operation that it is part of."""
    alias: str = ""
    """Its role, where its name would be unclear."""

    @property
    def role(self) -> str:
        """What its column is said to hold."""
        return self.alias or "_".join(filter(None, [self.within, self.key]))

    @property
    def key(self) -> str:
        """Its name in a problem file."""
        return self.name.rstrip("_")


@dataclass(frozen=True, eq=False)
class Part:
    """A class of the model, with its fields and the keys that a file must give."""

    model: type
    required: tuple[str, ...]
    fields: tuple[Field, ...]

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """By the field's name. One that has no default has MISSING."""
        return {
            each.name: each.default if each.default_factory is MISSING else each.default_factory()
            for each in fields(self.model)
        }


@dataclass(frozen=True)
class Parts:
    """A list of them."""

    part: Part


OPTION = Part(
    Option,
    ("machine", "time"),
    (
        Field("machine", "machine"),
        Field("time", "time"),
        Field("setup", "time"),
    ),
)
PIN = Part(
    Pin,
    (),
    (
        Field(
            "machine",
            "machine",
            "Pinned to",
            within="pin",
            about="The one of its machines that the step must take.",
            headings="pinned to, pinned machine, fixed machine",
        ),
        Field(
            "start",
            "moment",
            "Pinned start",
            within="pin",
            about="The time or date at which the step must start.",
            headings="pinned start, fixed start, must start at, must start on",
        ),
    ),
)
ACTUAL = Part(
    Actual,
    ("start",),
    (
        Field(
            "machine",
            "machine",
            "Ran on",
            within="actual",
            about="Which of its machines a step that has begun took.",
            headings="ran on, actual machine, done on",
        ),
        Field(
            "start",
            "moment",
            "Started",
            within="actual",
            about="When the step really began.",
            headings="started, started at, actual start, ist start, ist beginn",
        ),
        Field(
            "end",
            "moment",
            "Finished",
            within="actual",
            about="When the step really ended. It is not planned again.",
            headings="finished, finished at, actual end, actual finish, completed at, ist ende",
        ),
        Field(
            "done",
            "number",
            "Pieces done",
            within="actual",
            about="How many pieces a running step has made.",
            headings="""pieces done, qty done, quantity done, done qty, completed qty,
                qty completed, qty complete, quantity completed, pieces made, gutmenge""",
        ),
    ),
)
OPERATION = Part(
    Operation,
    ("machine", "time"),
    (
        Field(
            "name",
            "text",
            "Operation",
            alias="operation",
            about="A name for the step.",
            headings="operation name, op name, step name, operation description, op description",
        ),
        Field("machine", "machine", since=1),
        Field("time", "time", since=1),
        Field("options", Parts(OPTION)),
        Field(
            "setup",
            "time",
            "Setup",
            beside="on",
            about="Time once for the lot, whatever its quantity.",
            headings="""changeover, changeovers, change over, makeready, make ready, setup, setups,
                set up, setup time, setup times, changeover time, changeover times, rustzeit,
                rustzeiten, ruestzeit, ruestzeiten, umrustzeiten, rustmatrix, changement,
                changements, reglage, reglages, cambio, cambios, preparacion, attrezzaggio,
                omsteltijd, omsteltijden, przezbrojenie, przezbrojenia, переналадка, hazirlik,
                准备时间, 换型时间, 段取り, 段取時間, 段取り時間""",
        ),
        Field(
            "teardown",
            "time",
            "Cleaning",
            beside="after",
            about="The machine stays busy this long after the job has left.",
            headings="""teardown, tear down, teardown time, cleaning, cleaning time, cleanup,
                clean up, cleanup time, clean time, clean down, washdown, abrustzeit,
                reinigungszeit""",
        ),
        Field(
            "per_cycle",
            "number",
            "Pieces per cycle",
            beside="on",
            about="The time is then for one cycle of so many pieces.",
            headings="""pieces per cycle, parts per cycle, pcs per cycle, pcs cycle,
                units per cycle, qty per cycle, per cycle, pieces a cycle, parts per shot, cavities,
                number of cavities, number up, kavitaten, teile pro zyklus, stuck pro takt,
                empreintes, cavidades""",
        ),
        Field(
            "uses",
            "resources",
            "Operator",
            about="People or tools that the step holds as well, such as Crew x2.",
            headings="""operator, operators, uses, crew, worker, workers, labour, labor, setter,
                staff, employee, technician, tool, tools, tooling, fixture, secondary resource,
                additional resource, bediener, werker, mitarbeiter, werkzeug, operateur, outil,
                operario, operador, operatore, оператор, 操作员, 作業者""",
        ),
        Field(
            "may_pause",
            "flag",
            "May pause",
            beside="on",
            about="No, if the step must not run over a break or a night.",
            headings="may pause, can pause, pausable, interruptible, unterbrechbar",
        ),
        Field(
            "lag",
            "time",
            "Lag",
            since=1,
            beside="after",
            about="The least wait between two machines, in working time.",
            headings="""lag, lags, time lag, time lags, lag time, min lag, wait, waiting, wait time,
                waiting time, delay, transfer time, transport time, wartezeit, liegezeit, attente,
                espera, attesa, wachttijd, opoznienie, задержка, bekleme, 等待时间, 待ち時間,
                min wait, minimum wait, least wait, minimum lag, move time, queue time""",
        ),
        Field(
            "wait",
            "clock time",
            "Clock wait",
            beside="after",
            about="The least wait on the clock, as for drying overnight.",
            headings="clock wait, elapsed wait, calendar wait",
        ),
        Field(
            "max_wait",
            "clock time",
            "Max wait",
            beside="after",
            about="The longest wait before the next step. 0 is no-wait.",
            headings="""max wait, maximum wait, max waiting, maximum waiting, maximal wait,
                greatest wait, longest wait, max lag, maximum lag, maximal lag, max time lag,
                maximum time lag, max delay, maximum delay, max queue, max hold, max gap, wait max,
                lag max, wait limit, queue time limit, max wartezeit, maximale wartezeit,
                max liegezeit, attente max, attente maximale, espera maxima, espera max,
                attesa massima, 最大等待时间""",
        ),
        Field(
            "blocking",
            "flag",
            "Blocking",
            beside="after",
            about="Yes, if the job keeps the machine until its next step starts.",
            headings="blocking, no buffer",
        ),
        Field(
            "transfer",
            "number",
            "Transfer batch",
            beside="after",
            about="Pieces that move on together, so that steps overlap.",
            headings="""transfer batch, transfer lot, transfer qty, transfer quantity,
                transfer size, transfer batch size, transfer lot size, move qty, move quantity,
                send ahead, send ahead qty, send ahead quantity, overlap qty, overlap quantity,
                sublot size, weitergabemenge, transportlos, lot de transfert,
                lote de transferencia""",
        ),
        Field("pin", PIN),
        Field("actual", ACTUAL),
        Field(
            "notes",
            "notes",
            "Step note",
            alias="step_note",
            about="Any text about a step, for the work lists.",
        ),
    ),
)
JOB = Part(
    Job,
    ("name", "operations"),
    (
        Field("name", "text", since=1),
        Field(
            "after",
            "jobs",
            "After",
            since=1,
            about="Jobs that go first on each machine that both visit.",
            headings="""after, comes after, after job, must follow, must come after, start after,
                after jobs, follows, predecessor, predecessors, pred, preds, precedence,
                preceded by, depends on, dependency, dependencies, prerequisite, prerequisites,
                immediate predecessor, immediate predecessors, nach, vorganger, vorgaenger, apres,
                predecesseur, predecesseurs, anteriorite, despues de, predecesor, predecesores,
                predecesora, predecesoras, dopo, predecessore, predecessori, apos, depois de,
                predecessora, na, voorganger, voorgangers, po zadaniu, poprzednik, poprzedniki,
                после, oncul, 紧前, 紧前工件, 前置任务, 先行, 先行ジョブ""",
        ),
        Field(
            "needs",
            "jobs",
            "Needs",
            about="Jobs that must be wholly finished first, such as the parts of an assembly.",
            headings="""needs, requires, needs jobs, components, needs parts, parts needed,
                subassemblies, sub assemblies, made from, made of, assembled from, waits for,
                benotigt, besteht aus, komponenten, composants, necessite, requiere, componentes""",
        ),
        Field(
            "release",
            "moment",
            "Release",
            since=1,
            about="The job cannot start before this time or date.",
            headings="""release, releases, release date, release time, released, ready, ready time,
                ready date, arrival, arrival time, arrival date, available, available from,
                earliest start, earliest, not before, rj, r j, ri, r i, freigabe, freigabetermin,
                fruhester start, fruhester beginn, ankunft, verfugbar ab, disponibilite,
                date de disponibilite, disponible, arrivee, llegada, liberacion,
                fecha de liberacion, fecha de llegada, rilascio, data di rilascio, liberacao,
                chegada, data de liberacao, vrijgave, beschikbaar, dostepnosc, termin gotowosci,
                поступление, hazir olma, 到达时间, 释放时间, 到着時刻, 着手可能日""",
        ),
        Field(
            "due",
            "moment",
            "Due",
            since=1,
            about="When the job should be done: a time, or a date.",
            headings="""due, due date, due dates, dd, edd, target, duedate, due time, due by,
                due on, deadline, delivery date, promised, promise date, promised date, ship date,
                ship by, need by, needed by, required by, required date, finish by, target date, dj,
                d j, di, d i, termin, liefertermin, lieferdatum, fallig, faellig, falligkeit,
                falligkeitsdatum, fallig am, frist, endtermin, echeance, date d echeance, date due,
                date limite, date de livraison, delai, fecha de entrega, fecha entrega,
                fecha limite, vencimiento, plazo, scadenza, data di consegna, data consegna, prazo,
                data de entrega, leverdatum, vervaldatum, termin realizacji, срок, дедлайн,
                срок сдачи, срок поставки, teslim, teslim tarihi, termin tarihi, 交货期, 交期,
                交货日期, 截止日期, 截止时间, 納期, 期限, 납기""",
        ),
        Field(
            "deadline",
            "moment",
            "Hard deadline",
            about="When the job must be done, or there is no schedule.",
            headings="""hard deadline, strict deadline, firm deadline, hard due, hard due date,
                must finish by, must end by, must be done by, drop dead date, fixtermin""",
        ),
        Field(
            "weight",
            "number",
            "Weight",
            since=1,
            about="How much the job counts when finishing times or delays are added up.",
            headings="""weight, weights, importance, penalty, wj, w j, wi, w i, gewicht, gewichtung,
                poids, peso, ponderacion, waga, вес, agirlik, 权重, 重み, 가중치""",
        ),
        Field(
            "quantity",
            "number",
            "Quantity",
            since=1,
            about="The times are per piece, and are multiplied by this.",
            headings="""quantity, quantities, qty, qnty, pieces, pcs, units, amount, copies,
                lot size, batch size, order size, demand, menge, anzahl, stuck, stueck, stuckzahl,
                stk, losgrosse, quantite, qte, cantidad, unidades, piezas, quantita, qta, pezzi,
                quantidade, qtd, aantal, hoeveelheid, ilosc, sztuk, количество, nb pieces, кол во,
                шт, adet, miktar, 数量, 件数, 批量, 個数, 수량""",
        ),
        Field(
            "family",
            "family",
            "Family",
            since=1,
            about="A group, such as a colour, for changeovers.",
            headings="""family, families, colour, color, product family, job family, colour family,
                color family, setup family, setup group, setup class, group, familie, farbe,
                rustgruppe, gruppe, famille, couleur, familia, famiglia, colore, cor, kleur,
                rodzina, kolor, цвет, renk, aile, 颜色, 品種""",
        ),
        Field(
            "any_route",
            "flag",
            "Any route",
            about="Yes, if the job may take its steps in any order.",
            headings="any route, open route, free route, any sequence",
        ),
        Field(
            "notes",
            "notes",
            "Note",
            alias="note",
            about="Any text, such as a customer, for the work lists.",
        ),
        Field("operations", Parts(OPERATION), since=1),
    ),
)
MACHINE = Part(
    Machine,
    ("name",),
    (
        Field("name", "text", since=1),
        Field(
            "count",
            "count",
            "Count",
            since=1,
            headings="""count, number, quantity, qty, units, copies, capacity, machines,
                no of machines, number of machines, machine count, parallel machines,
                machines available, how many, identical, people, headcount, crew size, anzahl,
                kapazitat, nombre, quantite, cantidad, capacidad""",
        ),
        Field(
            "hours",
            "hours",
            "Hours",
            about="Mon-Fri 6:00-22:00",
            headings="""hours, working hours, work hours, opening hours, shift, shifts, calendar,
                availability, arbeitszeit, arbeitszeiten, schicht, schichten, horaires, horario""",
        ),
        Field(
            "down",
            "periods",
            "Downtime",
            about="2027-01-12, or 5 to 8",
            headings="""downtime, down, maintenance, closed, unavailable, breakdown, outage, off,
                stillstand, wartung, arret, parada, mantenimiento""",
        ),
        Field(
            "extra",
            "periods",
            "Overtime",
            about="2027-01-16 8:00-12:00",
            headings="""overtime, extra, extra hours, extra shift, uberstunden, zusatzschicht,
                heures supplementaires, horas extra""",
        ),
        Field(
            "outside",
            "flag",
            "Outside",
            about="Any number of jobs at once, round the clock.",
            headings="""outside, external, outsourced, subcontract, subcontracted, subcontractor,
                extern, fremd, fremdfertigung, sous traitance, externo""",
        ),
        Field("setups", "changeovers", since=1),
        Field("family_setups", "changeovers", since=1),
        Field("first_setups", "first changeovers"),
    ),
)
LINK = Part(
    Link,
    ("from", "to"),
    (
        Field("from_", "event", "Link from", about="end of A step 1", headings="link from"),
        Field("to", "event", "Link to", about="start of B step 2", headings="link to"),
        Field(
            "min", "gap", "Least gap", about="0", headings="least gap, min gap, minimum gap, min"
        ),
        Field(
            "max",
            "gap",
            "Greatest gap",
            about="5",
            headings="greatest gap, max gap, maximum gap, max",
        ),
    ),
)
SHOP = Part(
    Shop,
    ("jobs",),
    (
        Field("name", "text", since=1),
        Field("unit", "text", since=1),
        Field("objective", "text", since=1),
        Field("any_order", "flag", since=1),
        Field("lateness", "text"),
        Field("calendar", "calendar", since=1),
        Field("now", "moment"),
        Field("machines", Parts(MACHINE), since=1),
        Field("jobs", Parts(JOB), since=1),
        Field("links", Parts(LINK)),
    ),
)


def _columns(*parts: Part) -> dict[str, Field]:
    return {field.role: field for part in parts for field in part.fields if field.title}


# The fields that can be columns, by role.
STEP_DETAILS = _columns(OPERATION, PIN, ACTUAL)
JOB_DETAILS = _columns(JOB)
DETAILS = JOB_DETAILS | STEP_DETAILS
MACHINE_DETAILS = _columns(MACHINE)
LINK_DETAILS = _columns(LINK)


def roles_of(*kinds: Kind) -> tuple[str, ...]:
    """The details of jobs and steps that are spelt in one of these ways."""
    return tuple(role for role, field in DETAILS.items() if field.kind in kinds)
