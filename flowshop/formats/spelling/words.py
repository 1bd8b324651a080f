"""The words that people put in headings, by what they stand for.

Each list runs from English through German, French, Spanish, Italian, Portuguese, Dutch, Polish,
Russian and Turkish to Chinese, Japanese and Korean. Case, accents and punctuation do not count.
"""

Meaning = str
"""A column's role, or one of the other keys below. `fields.py` has the words for each detail."""

WORDS: dict[Meaning, str] = {
    "job": """job, jobs, job name, name, order, orders, work order, wo, production order,
        product, products, part, parts, part name, item, items, task, tasks, lot, batch, project,
        routing id, workpiece, book, j, i, auftrag, auftrage, auftragsname, produkt, teil,
        artikel, werkstuck, tache, taches, travail, travaux, commande, produit, nom,
        ordre de fabrication, of, trabajo, trabajos, tarea, tareas, pedido, orden, producto,
        pieza, nombre, lavoro, lavori, commessa, ordine, prodotto, nome, tarefa, tarefas,
        trabalho, ordem, produto, opdracht, taak, naam, zadanie, zadania, zlecenie, nazwa,
        работа, деталь, детали, заказ, задание, изделие, is, isler, is emri, siparis, parca,
        urun, 工件, 作业, 任务, 订单, 产品, 名称, ジョブ, 仕事, 製品, 品名, 注文, 작업""",
    "id": """id, no, nr, ticket, invoice, barcode, num, number, index, idx, code, ref, reference,
        sku, row, line no, sl no, sr no, s no, serial, po, unnamed 0, nummer, lfd nr,
        auftragsnummer, auftragsnr, artikelnummer, numero, n°, codigo, codice, lp, номер, sira,
        kod, 编号, 序号, 订单号, 番号, 注文番号, 번호""",
    "route": """route, routes, routing, operations, steps, process route, path, process plan,
        arbeitsplan, arbeitsfolge, gamme, ruta, percorso, ciclo, rota, roteiro, marszruta,
        маршрут, 工艺路线, 経路""",
    "before": """before, comes before, precedes, successor, successors, immediate successor,
        immediate successors, next job, nachfolger, successeur, successeurs, sucesor, sucesores""",
    "options": """eligible machines, eligible machine, eligible, eligibility, capable machines,
        possible machines, allowed machines, candidate machines, qualified machines,
        machine options, machine choices, machine choice, alternative machine,
        alternative machines, alternatives, alternative, alternate machine, alternate machines,
        alternates, alternate, alt machine, alt machines, alt work center, alt work centre,
        alternate work center, backup machine, can run on, alternativmaschine, ausweichmaschine,
        mogliche maschinen, machines possibles, maquinas alternativas, maquinas posibles,
        可选机器, 可选设备""",
    "other time": "alt time, alternative time, alternate time, alt run time, alt duration",
    "outside": """outside, outside time, outside lead time, outside process, outside processing,
        outside operation, external, outsourced, subcontract, subcontracted, subcontracting, subcon,
        vendor lead time, extern, fremdfertigung, fremdbearbeitung, sous traitance, externo""",
    "status": """status, state, progress, done, complete, completed, op status,
        operation status, job status, order status, zustand, erledigt, statut, etat, estado,
        stato, статус, 状态, 状態""",
    "rate": """rate, speed, output, throughput, run rate, production rate, output rate, run speed,
        machine speed, leistung, cadence, velocidad""",
    "parent": "parent, parent job, parent order, goes into, part of, used in, next assembly",
    "priority": """priority, prio, prioritat, prioritaet, priorite, prioridad, priorita,
        prioridade, prioriteit, priorytet, приоритет, oncelik, 优先级, 優先度, 우선순위""",
    "machine": """machine, machines, machine name, wc, mach, mc, m c, resource, resources,
        work center, work centre, workcenter, workcentre, workstation, work station, station,
        equipment, maschine, maschinen, arbeitsplatz, ressource, poste, maquina, maquinas,
        recurso, macchina, macchine, risorsa, maszyna, maszyny, stanowisko, станок, станки,
        машина, оборудование, makine, makina, tezgah, 机器, 设备, 机床, 機器, 機械, 設備, マシン,
        기계, 설비""",
    "duration": """time, times, duration, run, est time, estimated time, std time, standard time,
        durations, processing time, processing times, process time, proc time, ptime, pt,
        run time, runtime, cycle time, operation time, op time, time per piece, unit time,
        minutes, mins, min, hours, hrs, seconds, pij, p ij, pj, p j, zeit, zeiten, dauer,
        bearbeitungszeit, bearbeitungszeiten, minuten, stunden, duree, temps, temps operatoire,
        tiempo, tiempos, duracion, tiempo de proceso, tiempo de procesamiento, tempo, tempi,
        durata, duracao, tempo de processamento, tijd, duur, czas, czas trwania, время,
        длительность, время обработки, sure, islem suresi, 时间, 加工时间, 工时, 時間, 加工時間,
        処理時間, 作業時間, 시간""",
    "step": """step, operation, op, oper, seq, sequence, op seq, operation sequence, position,
        pos, stage, schritt, arbeitsgang, vorgang, avo, folge, reihenfolge, etape, phase, paso,
        operacion, secuencia, fase, operazione, passo, etapa, operacao, stap, bewerking, krok,
        operacja, операция, шаг, islem, adim, operasyon, 工序, 工序号, 顺序, 工程, 順序, 공정""",
    "total": """total, capacity, available hours, hours available, hourly rate, totals, sum,
        grand total, subtotal, sub total, total time, average, avg, makespan, cmax, machine load,
        workload, idle time, utilisation, utilization, minimum, maximum, mean, σ, ∑, summe,
        gesamt, gesamtzeit, insgesamt, zwischensumme, mittelwert, somme, totaux, moyenne, suma,
        promedio, totale, somma, soma, totaal, som, razem, итого, всего, сумма, toplam,
        genel toplam, 合计, 总计, 小计, 合計, 総計, 小計, 합계""",
    "count": """count, no of machines, parallel machines, machines available, how many,
        number of machines, machine count, identical""",
    "ignore": """customer, type, category, pages, sheets, in, out, time in, time out, client,
        description, stock, inventory, discount, tax, diameter, depth, area, month,
        line, rush, urgent, desc, note, notes, comment, comments, remark, remarks,
        price, unit price, cost, costs, value, revenue, profit, margin, material,
        owner, supplier, date, order date, start, start time, end, end time, finish time,
        completion, completion time, flow time, tardiness, lateness, slack, lead time, year,
        week, width, height, length, thickness, size, phone, zip, rank, kunde, beschreibung,
        bezeichnung, bemerkung, preis, kosten, datum, prix, cout, remarque, cliente, descripcion,
        precio, costo, coste, fecha, notas, prezzo, preco, klant, prijs, klient, cena, uwagi,
        клиент, цена, примечание, musteri, fiyat, maliyet, aciklama, 客户, 价格, 单价, 成本,
        yield, scrap, efficiency, oee, percent, percentage, temperature, temp, pressure, volume,
        mass, density, speed limit, shelf life, distance, buffer, energy, power,
        revision, rev, drawing no, ausbeute, ausschuss, temperatur, rendement, 良率, 温度,
        备注, 顧客, 得意先, 価格, 単価, 備考""",
}

MACHINE_STEMS = """machine maschine maquina macchina maszyna makine station stage workcent dept
    department cnc saw drill paint lathe mill grind cut weld sand polish press print bind fold pack
    assembl inspect turn wash dry oven bak mix sew finish coat test laser punch bend stamp dye
    deburr anodi plating planing boring shap forg casting mould molding heat furnace kiln cool
    weighing clean rins glu trim lamina varnish fabricat sag bohr fras dreh lack schleif schweis
    montage corte torno pintura taladr fresa soldadura percage peinture decoupe taglio ciecie
    wiercenie kesim torna станок пила сверл токар фрез резка"""
"""How the names of the commonest machines and trades begin."""

NEUTRAL = """date dates time times job jobs order orders part item product lot piece unit per each
    of the in on at by for after before between and to from s planned plan customer requested
    required standard std est estimated no datum zeit de d"""
"""Words that leave the meaning of a heading as it is: "Customer due date" is still a due date."""

GREATEST = "max maximum maximal maximale maxima maxi greatest longest limit"
CONTRARY = f"""{GREATEST} min minimum earliest latest remaining left scrap scrapped rejected good
    actual original previous old last average avg total"""
"""Words that may well change it: "Earliest due" and "Scrap qty" are something else."""

DONE = """done, complete, completed, finished, closed, ready to ship, shipped, 100%, fertig,
    erledigt, abgeschlossen, termine, fini, terminado, hecho, completado, finito, concluido,
    готово, 完成, 完了"""
RUNNING = """running, in progress, in process, started, wip, in work, ongoing, underway, lauft,
    in arbeit, begonnen, en cours, en curso, en proceso, in corso, в работе, 进行中, 作業中"""
NOT_BEGUN = """open, planned, waiting, pending, queued, not started, new, released, ready, to do,
    todo, scheduled, firm, 0%, offen, geplant, freigegeben, a faire, planifie, pendiente, 未开始"""
"""What a status may say."""
