"""Tables as people keep them. Each case states the whole shop that must come out."""

import pytest

from flowshop.formats.cells.splitting import split_cells
from flowshop.formats.sources import interpret_cells
from tests.formats.described import described, reading_of

NAMED = "A: Saw 5, Drill 7 | B: Saw 2, Drill 6 | C: Saw 8, Drill 4"
NUMBERED = "1: Saw 5, Drill 7 | 2: Saw 2, Drill 6 | 3: Saw 8, Drill 4"
LETTERED = "A: M1 5, M2 7 | B: M1 2, M2 6 | C: M1 8, M2 4"
BARE = "1: M1 5, M2 7 | 2: M1 2, M2 6 | 3: M1 8, M2 4"
WIDE = "1: M1 5, M2 7, M3 3 | 2: M1 2, M2 6, M3 9"
ROUTES = "P: A 5, B 2 | Q: B 3, A 4"
JOB_SHOP = "P: M1 5, M2 2 | Q: M2 3, M1 4"
BODY = "A,5,7\nB,2,6\nC,8,4\n"
PLAIN = "Job,Saw,Drill\n" + BODY

CASES = {
    NAMED: [
        PLAIN,
        *(PLAIN.replace(",", mark) for mark in (";", "\t", "|", " ", "   ", " , ", " | ", ",\t")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n", ",,,\n")),
        "\ufeff" + PLAIN,
        "sep=;\n" + PLAIN.replace(",", ";"),
        '"Job","Saw","Drill"\n"A","5","7"\n"B","2","6"\n"C","8","4"',
        "JOB,Saw,Drill\n A ,\xa05,7 \nB,2.0,6e0\nC,+8,04\n",
        ",Saw,Drill\n" + BODY,
        "Saw,Drill\n" + BODY,
        "Zakázka,Saw,Drill\n" + BODY,
        "Job\\Machine,Saw,Drill\n" + BODY,
        "Week 12\n" + PLAIN,
        "Week 12, second draft\n\n" + PLAIN.replace(",", ";"),
        "Week 12, second draft\n" + PLAIN,
        "Plan for the week\n" + PLAIN.replace(",", " "),
        "Plan,,\nDate:,2027-01-04,\nWeek,12,\n,,\n" + PLAIN,
        "3,2\n" + PLAIN,
        '# from "the office, 5" pipe"\n// draft\n' + PLAIN + "# the end\n",
        "# Job,Saw,Drill\n" + BODY,
        "Job,Saw,Drill\nA,5,7\n# X,1,1\nB,2,6\nC,8,4\n",
        PLAIN + "\nPrepared by the office\n",
        PLAIN + "Printed on 4 January\n",
        PLAIN + "Total,15,17\n",
        PLAIN + "\nSumme,15,17\nAverage,5,5.7\n",
        PLAIN + ",15,17\n",
        PLAIN + "Min,2,4\nMax,8,7\nMachine load,15,17\n\nMakespan:,21\n",
        "Job,Saw,Drill\n,-,-\n" + BODY,
        "Job,Weight (kg),Saw,Drill\nA,70,5,7\nB,8,2,6\nC,12,8,4\n",
        PLAIN + "Yhteensä,15,17\n",
        "Job,Saw,Drill\nA,5,7\nB,2,6\nJob,Saw,Drill\nC,8,4\n",
        "Job,Saw,Drill\nA,5,7\nB,2,6\n\nRush orders\nC,8,4\n",
        ",,,,\n,Job,,Saw,Drill\n,A,,5,7\n,B,,2,6\n,C,,8,4\n",
        "Job,Times,\n,Saw,Drill\n" + BODY,
        ",Processing times,\n" + PLAIN,
        "Job,Saw,Drill\n,min,min\n" + BODY,
        "Job,Saw,Drill\n,(min),[min]\n" + BODY,
        "Job,Saw（min）,Drill（min）\n" + BODY,
        "Job,Saw (min),Drill [min]\n" + BODY,
        "Job,Saw,Drill,Total\nA,5,7,12\nB,2,6,8\nC,8,4,12\n",
        "Job,Saw,Drill,Yhteensä\nA,5,7,12\nB,2,6,8\nC,8,4,12\n",
        "Job,Saw,Drill,\nA,5,7,12\nB,2,6,8\nC,8,4,12\n",
        "#,Job,Saw,Drill\n1,A,5,7\n2,B,2,6\n3,C,8,4\n",
        ",Job,Saw,Drill\n0,A,5,7\n1,B,2,6\n2,C,8,4\n",
        "Saw,Drill,Job\n5,7,A\n2,6,B\n8,4,C\n",
        "Job,Customer no,Price,Saw,Drill,Remark\nA,17,90,5,7,\nB,4,80,2,6,rush\nC,9,75,8,4,\n",
        "Job,Buyer,Saw,Drill\nA,North,5,7\nB,South,2,6\nC,B52,8,4\n",
        "| **Job** | Saw | Drill |\n|:--|--:|--:|\n| A | 5 | 7 |\n| B | 2 | 6 |\n| C | 8 | 4 |",
        "Job | Saw | Drill\n--- | --- | ---\nA | 5 | 7\nB | 2 | 6\nC | 8 | 4",
        "+---+---+\n| Job | Saw | Drill |\n+---+\n| A | 5 | 7 |\n| B | 2 | 6 |\n| C | 8 | 4 |",
        "Job & Saw & Drill \\\\\n\\hline\nA & 5 & 7 \\\\\nB & 2 & 6 \\\\\nC & 8 & 4 \\\\\n",
        "Job  Saw  Drill\n---  ---  -----\nA      5      7\nB      2      6\nC      8      4\n",
        "Job,A,B,C\nSaw,5,2,8\nDrill,7,6,4\n",
        "Machine,A,B,C\nSaw,5,2,8\nDrill,7,6,4\n",
        ",A,B,C,Total\nSaw,5,2,8,15\nDrill,7,6,4,17\nTotal,12,8,12,32\n",
        "Job,Machine,Time\nA,Saw,5\nA,Drill,7\nB,Saw,2\nB,Drill,6\nC,Saw,8\nC,Drill,4\n",
        "Job,Machine,Time\nA,Saw,5\n,Drill,7\n\nB,Saw,2\n,Drill,6\n\nC,saw,8\n,DRILL,4\n",
        "Job,Operation,Duration\nA,Saw,5\nA,Drill,7\nB,Saw,2\nB,Drill,6\nC,Saw,8\nC,Drill,4\n",
        "A,Saw,5\nA,Drill,7\nB,Saw,2\nB,Drill,6\nC,Saw,8\nC,Drill,4\n",
        "A,2,Drill,7\nA,1,Saw,5\nB,1,Saw,2\nB,2,Drill,6\nC,1,Saw,8\nC,2,Drill,4\n",
    ],
    NUMBERED: [
        "Saw,Drill\n5,7\n2,6\n8,4\n",
        "Job,Saw,Drill\n1,5,7\n2,2,6\n3,8,4\n",
        "Zakázka,Saw,Drill\n1,5,7\n2,2,6\n3,8,4\n",
        "Saw,5,2,8\nDrill,7,6,4\n",
        "Saw: 5 2 8\nDrill: 7 6 4\n",
        "Job 1 2 3\nSaw 5 2 8\nDrill 7 6 4\n",
        "1 2 3\nSaw 5 2 8\nDrill 7 6 4\n",
    ],
    LETTERED: [
        BODY,
        "3 2\nA 5 7\nB 2 6\nC 8 4\n",
        "A: 5, 7\nB: 2, 6\nC: 8, 4\n",
        "Job,1,2\n" + BODY,
        "Job,A,B,C\nM1,5,2,8\nM2,7,6,4\n",
        "Machine,A,B,C\n1,5,2,8\n2,7,6,4\n",
    ],
    BARE: [
        "5,7\n2,6\n8,4\n",
        "1,5,7\n2,2,6\n3,8,4\n",
        "3 2\n5 2 8\n7 6 4\n",
        "Small example\n3 2\n5 2 8\n7 6 4\n",
        "The small example\n3 2\n5 2 8\n7 6 4\n",
        "Number of machines: 2\nNumber of jobs: 3\n5 2 8\n7 6 4\n",
        "jobs,3\nmachines,2\n5,2,8\n7,6,4\n",
        "3 jobs, 2 machines\n5 2 8\n7 6 4\n",
        "3 2\n5 7\n2 6\n8 4\n",
        "3\n2\n5 2 8\n7 6 4\n",
        "3 2\n1 5 7\n2 2 6\n3 8 4\n",
        "5 7 12\n2 6 8\n8 4 12\n15 17 32\n",
        "M1,M2\n5,7\n2,6\n8,4\n",
        "M1 5 2 8\nM2 7 6 4\n",
        "[[5, 7], [2, 6], [8, 4]]",
        "[[5, 7],\n [2, 6],\n [8, 4]]\n",
    ],
    WIDE: ["5 7 3\n2 6 9\n", "2,3\n5,7,3\n2,6,9\n"],
    ROUTES: [
        "Job,Route\nP,A5 B2\nQ,B3 A4\n",
        "P,A5 B2\nQ,B3 A4\n",
        "P A5 B2\nQ B3 A4\n",
        "P: A5 B2\nQ: B3 A4\n",
        "P: A 5, B 2\nQ: B 3, a 4\n",
        "Job;Route\nP;A5, B2\nQ;B3, A4\n",
        "Note,Route,Job\n,A5 B2,P\nrush,B3 A4,Q\n",
        ",,\n,Job,Route\n,P,A5 B2\n\n,Q,B3 A4\n",
        "Job,Route,Pallets\nP,A5 B2,7\nQ,B3 A4,2\n",
        "Job,Route,Time 1,Time 2\nP,A-B,5,2\nQ,B-A,3,4\n",
        "Job,Route,A (min),B (h)\nP,A-B,5,1/30\nQ,B-A,4,0.05\n",
        "Job,Route\nP,A5;B2\nQ,B3;A4\n",
        "Job,Route\nP,A5,B2\nQ,B3,A4\n",
        "Job,Op 1,Op 2\nP,A5,B2\nQ,B3,A4\n",
        "Job,1,2\nP,A(5),B(2)\nQ,B(3),A(4)\n",
        "Job,Path\nP,A:5 -> B:2\nQ,B:3 → A:4\n",
        "P,A,5,B,2\nQ,B,3,A,4\n",
        "Job,Machine 1,Time 1,Machine 2,Time 2\nP,A,5,B,2\nQ,B,3,A,4\n",
        "Job,Machine 1,Machine 2,Time 1,Time 2\nP,A,B,5,2\nQ,B,A,3,4\n",
        "Job,Op 1,,Op 2,\n,Machine,Time,Machine,Time\nP,A,5,B,2\nQ,B,3,A,4\n",
        "Job;Sequence;Times\nP;A-B;5, 2\nQ;B-A;3, 4\n",
        "Job,Route,A,B\nP,A > B,5,2\nQ,B > A,4,3\n",
        "Job,A,B\nP,5,2\nQ,4,3\n\nJob,First,Second\nP,A,B\nQ,B,A\n",
        "Job,Op 1,Op 2\nP,5,2\nQ,3,4\n\nJob,Op 1,Op 2\nQ,B,A\nP,A,B\n",
        "Job,A,B\nP,5,2\nQ,4,3\n\nOrder\nJob,A,B\nP,1,2\nQ,2,1\n",
        "Time,Step,Job,Machine\n2,20,P,B\n4,20,Q,A\n5,10,P,A\n3,10,Q,B\n",
        "Job,Task,Resource,Minutes\nP,2,B,2\nP,1,A,5\nQ,2,A,4\nQ,1,B,3\n",
        "Job,Op,Machine,Time\nP,O10,B,2\nP,O9,A,5\nQ,O9,B,3\nQ,O10,A,4\n",
        "Auftrag;Schritt;Maschine;Dauer\nP;2;B;2\nP;1;A;5\nQ;1;B;3\nQ;2;A;4\n",
        "job_id,op_no,machine_id,processing_time\nP,1,B,2\nP,0,A,5\nQ,0,B,3\nQ,1,A,4\n",
        '[{"job": "P", "route": "A5 B2"}, {"job": "Q", "route": "B3 A4"}]',
    ],
    JOB_SHOP: [
        "P,(M1,5),(M2,2)\nQ,(M2,3),(M1,4)\n",
        "P = [(1, 5), (2, 2)]\nQ = [(2, 3), (1, 4)]\n",
        "Job\tOp 1\tOp 2\nP\tM1,5\tM2,2\nQ\tM2-3\tM1-4\n",
        "Job,M1,T1,M2,T2\nP,1,5,2,2\nQ,2,3,1,4\n",
        "Job,Op1 machine,Op1 time,Op2 machine,Op2 time\nP,1,5,2,2\nQ,2,3,1,4\n",
        "Job,Order,Machine,Time\nP,7,2,2\nP,3,1,5\nQ,1,2,3\nQ,4,1,4\n",
        "P,1,5\nP,2,2\nQ,2,3\nQ,1,4\n",
        "P: (1, 5) (2, 2)\nQ: (2, 3) (1, 4)\n",
        "Job\tRoute\nP\tM1 5 M2 2\nQ\tM2 3 M1 4\n",
        "Job\tRoute\tTimes\nP\tM1, M2\t5, 2\nQ\tM2, M1\t3, 4\n",
        "Job,Machine,Time\nP,1,5\nP,2,2\nQ,2,3\nQ,1,4\n",
        "Job,O1,O2\nP,5,2\nQ,3,4\n\nJob,O1,O2\nP,1,2\nQ,2,1\n",
        "Job,O1,O2\nP,1,2\nQ,2,1\nJob,O1,O2\nP,5,2\nQ,3,4\n",
        "Times\nP 5 2\nQ 3 4\nMachines\nP M1 M2\nQ M2 M1\n",
        "Job,M1,M2\nP,5,2\nQ,4,3\n\nJob,O1,O2\nP,M1,M2\nQ,M2,M1\n",
    ],
    JOB_SHOP.replace("P", "1").replace("Q", "2"): [
        "2 2\n1 5 2 2\n2 3 1 4\n",
        "2 2\n5 2\n3 4\n1 2\n2 1\n",
        "5 2\n3 4\n\n1 2\n2 1\n",
        "Times\n5 2\n3 4\nMachines\n1 2\n2 1\n",
        "[[[1, 5], [2, 2]], [[2, 3], [1, 4]]]",
    ],
    "1: A 5, B 2 | 2: B 3, A 4": ["A5 B2\nB3 A4\n", "Route\nA5 B2\nB3 A4\n"],
    "1: M0 5, M1 7, M2 3 | 2: M2 2, M0 6, M1 9": ["0 5 1 7 2 3\n2 2 0 6 1 9\n"],
    "0: M0 5, M1 7 | 1: M0 2, M1 6": [",0,1\n0,5,7\n1,2,6\n"],
    "1: A 5, B 7 | 2: A 2, B 6 | 3: A 8, B 4": [
        "i 1 2 3\nA 5 2 8\nB 7 6 4\n",
        "Job,1,2,3\nA,5,2,8\nB,7,6,4\n",
        "Job,A,B\n1,5,7\n2,2,6\n3,8,4\n",
    ],
    "Job 1: Machine 1 5, Machine 2 7 | Job 2: Machine 1 2, Machine 2 6": [
        "Job Machine 1 Machine 2\nJob 1 5 7\nJob 2 2 6\n",
        "       Machine 1  Machine 2\nJob 1  5          7\nJob 2  2          6\n",
        "Job 1 Job 2\nMachine 1 5 2\nMachine 2 7 6\n",
        ",Job 1,Job 2\nMachine 1,5,2\nMachine 2,7,6\n",
    ],
    "Big frame: Saw 5, Drill 7 | Door: Saw 2, Drill 6": ["Job Saw Drill\nBig frame 5 7\nDoor 2 6"],
    "#12: Saw 5, Drill 7 | #13: Saw 2, Drill 6": ["Order,Saw,Drill\n#12,5,7\n#13,2,6\n"],
    "4711: Saw 5, Drill 7 | 4690: Saw 2, Drill 6": [
        "Order no.,Saw,Drill\n4711,5,7\n4690,2,6\n",
        "Zakázka,Saw,Drill\n4711,5,7\n4690,2,6\n",
    ],
    "A: Saw 5 | B: Saw 2, Drill 0 | C: Drill 4": ["Job,Saw,Drill\nA,5,\nB,2,0\nC,–,4\n"],
    "1: M1 1, M2 7 | 2: M1 2, M2 6 | 3: M1 3, M2 4": ["M1,M2\n1,7\n2,6\n3,4\n"],
    "1: M1 2, M2 2 | 2: M1 1, M2 3 | 3: M1 4, M2 5": ["M1,M2\n2,2\n1,3\n4,5\n"],
    "1: M1 2 | 2: M1 3, M2 4": ["Job,M1,M2\n1,2,\n2,3,4\n"],
    "A: Time 5 due=9 | B: Time 2 due=4": [
        "Job,Time,Due\nA,5,9\nB,2,4\n",
        "Job,A,B\nTime,5,2\nDue date,9,4\n",
    ],
    "A: p1 5, p2 3 release=1 due=20 weight=2": ["job,r,d,w,p1,p2\nA,1,20,2,5,3\n"],
    "A: M1 15, M2 9, P1 5, P2 3": ["Job,M1,M2,P1,P2\nA,15,9,5,3\n"],
    "#P: A 5, B 2 | #Q: B 3": ["Job,Route\n#P,A5 B2\n#Q,B3\n"],
    "A: H 1, I 2, J 3": ["Job,H,I,J\nA,1,2,3\n"],
    "Total recall 2: Saw 5 | Summer sale: Saw 2": ["Job,Saw\nTotal recall 2,5\nSummer sale,2\n"],
    "A: Saw 5, Drill 7 release=1 due=40 weight=2 quantity=3 family=red"
    " | B: Saw 2, Drill 6 after=A due=35 family=red": [
        "Job,Qty,Colour,Saw,Drill,Predecessors,Release,Due date,Priority\n"
        "A,3,red,5,7,-,1,40,2\nB,1,Red,2,6,a,0,35,1\n",
        "Auftrag;Menge;Farbe;Saw;Drill;Vorgänger;Freigabe;Fälligkeit;Gewicht\n"
        "A;3;red;5;7;;1;40;2\nB;1;red;2;6;A;;35;\n",
        "Tâche;Quantité;Couleur;Saw;Drill;Après;Disponibilité;Échéance;Poids\n"
        "A;3;red;5;7;;1;40;2\nB;1;red;2;6;A;;35;\n",
        "Job,Machine,Time,Qty,Family,After,Release,Due,Weight\n"
        "A,Saw,5,3,red,,1,40,2\nA,Drill,7,,,,,40,\nB,Saw,2,1,red,A,,,\nB,Drill,6,,red,A,,35,\n",
        "Job,Saw,Drill\nA,5,7\nB,2,6\n\nJob,Qty,Family,After,Release,Due,Weight\n"
        "B,1,red,A,0,35,1\nA,3,red,,1,40,2\n",
    ],
    "A: Saw 5+3, Drill 7 | B: Saw 2, Drill 6": [
        "Job,Saw,Lag,Drill\nA,5,3,7\nB,2,,6\n",
        "Job,Saw,Drill,Lag\nA,5,7,3\nB,2,6,0\n",
        "Job,Wait after Saw,Saw,Drill\nA,3,5,7\nB,0,2,6\n",
        "Job,Machine,Time,Lag\nA,Saw,5,3\nA,Drill,7,\nB,Saw,2,\nB,Drill,6,\n",
        "Job;Route\nA;Saw 5+3, Drill 7\nB;Saw 2, Drill 6\n",
    ],
    "A: M 1 | B: M 2 | C: M 3 after=A&B": [
        *(f'Job,M,After\nA,1,\nB,2,none\nC,3,"{x}"\n' for x in ("A, B", "A;B", "A B", "A & B")),
        "Job,M,After\nA,1,\nB,2,\nC,3,A;B\n",
        "Job,M,After\nA,1,\nB,2,\nC,3,A,B\n",
        "Job,M,After\nA,1\nB,2\nC,3,A B\n",
    ],
    "A: Saw 3/2, Drill 1200 | B: Saw 1/4, Drill 6": [
        "Job;Saw;Drill\nA;1,5;1.200\nB;0,25;6\n",
        "Job Saw Drill\nA 1,5 1.200\nB ,25 6\n",
        'Job,Saw,Drill\nA,1.5,"1,200"\nB,.25,6\n',
        'Job,Saw,Drill\nA,"1,5",1 200\nB,"0,25",6\n',
        "Job\tSaw\tDrill\nA\t1½\t1'200\nB\t1/4\t6\n",
    ],
    "A: Saw 90, Drill 45 | B: Saw 120, Drill 6": [
        "Job,Saw,Drill\nA,1:30,0:45\nB,2:00:00,0:06\n",
        "Job,Saw,Drill\nA,1 h 30 min,45min\nB,2h,6 Min.\n",
        "Job Saw Drill\nA 90 min 45 min\nB 2 h 6 min\n",
        "Job,Saw,Drill\nA,1h30,45\nB,2 hours,6\n",
        "Job,Saw (h),Drill (min)\nA,1.5,45\nB,2,6\n",
        "Job,Saw (mm:ss),Drill (mm:ss)\nA,1:30,0:45\nB,2:00,0:06\n",
    ],
}
EACH = [(text, shop) for shop, texts in CASES.items() for text in texts]


@pytest.mark.parametrize(("text", "shop"), EACH)
def test_table_gives_the_shop(text, shop):
    assert described(reading_of(text).shop) == shop
    assert described(interpret_cells(split_cells(text)).shop) == shop


@pytest.mark.parametrize(("text", "shop"), EACH)
def test_resolved_options_give_the_same_shop_and_first_answers_are_those_taken(text, shop):
    reading = reading_of(text)
    for options in (reading.options, *(doubt.answers[0].options for doubt in reading.doubts)):
        assert described(interpret_cells(reading.cells, options).shop) == shop
