"""Inputs that use format 2 or come from programs, each with the shop that it means."""

CHOICE = "A: Haas 4 or Mazak 6, Mill 2 | B: Haas 3"
JOB_SHOP = "1: M0 5, M1 7 | 2: M1 2, M0 6 | 3: M0 8, M1 4"
FLOW = "A: M1 5, M2 7 | B: M1 2, M2 6"
NUMBERED = "1: M1 5, M2 7 | 2: M1 2, M2 6 | 3: M1 8, M2 4"
ORDERS = "W1: Lathe 1 setup=4 quantity=10 | W2: Lathe 2 setup=3, Mill 6 quantity=5"
ROUTINGS = "Part,Op,Machine,Setup,Run\nPin,10,Lathe,4,1\nBush,10,Lathe,3,2\nBush,20,Mill,0,6\n"
DONE = "actual=Actual(machine=None, start=0, end=0, done=None)"

TABLES = {
    CHOICE: [
        "Job,Machine,Time\nA,Haas or Mazak,4 or 6\nA,Mill,2\nB,Haas,3",
        "Job,Machine,Time\nA,Haas/Mazak,4/6\nA,Mill,2\nB,Haas,3",
        "Auftrag,Maschine,Dauer\nA,Haas oder Mazak,4 oder 6\nA,Mill,2\nB,Haas,3",
        "Job,Step,Machine,Time\nA,1,Haas,4\nA,2,Mill,2\nA,1,Mazak,6\nB,1,Haas,3",
        "Job,Operation,Machine,Time\nA,Turn,Haas,4\nA,Turn,Mazak,6\nA,Slot,Mill,2\nB,Turn,Haas,3",
        'Job,Op,Eligible machines,Time\nA,1,"Haas, Mazak","4, 6"\nA,2,Mill,2\nB,1,Haas,3',
        'Job,Op,Eligible machines\nA,1,"Haas(4), Mazak(6)"\nA,2,Mill(2)\nB,1,Haas(3)',
        "Job,Machine,Time,Alt machine,Alt time\nA,Haas,4,Mazak,6\nA,Mill,2,,\nB,Haas,3,,",
        "Job,Operation,Haas,Mazak,Mill\nA,1,4,6,-\nA,2,,,2\nB,1,3,,",
        "Job,Op,Haas,Mazak,Mill\nA,Turn,4,6,0\nA,Slot,0,0,2\nB,Turn,3,0,0",
        'Job,Route\nA,"Haas 4 or Mazak 6, Mill 2"\nB,Haas 3',
        'Job,Route\nA,"(Haas 4 or Mazak 6), Mill 2"\nB,Haas 3',
        "Job,Route\nA,Haas 4 / Mazak 6 > Mill 2\nB,Haas 3",
    ],
    "A: Haas 3 or Mazak 3 | B: Mazak 4": [
        "Job,Time,Haas,Mazak\nA,3,x,x\nB,4,,x",
        "Job,Time,Haas,Mazak\nA,3,1,1\nB,4,0,1",
        "Job,Time,Can run on\nA,3,Haas/Mazak\nB,4,Mazak",
        "Job,Route\nA,Haas or Mazak 3\nB,Mazak 4",
        "Job,Haas or Mazak,Mazak\nA,3,-\nB,-,4",
    ],
    "A: Mix 2 max_wait=9, Fill 3": [
        "Job,Mix,Max wait,Fill\nA,2,9,3",
        "Job,Mix,Wait (max),Fill\nA,2,9,3",
        "Job,Mix,Fill,Maximum waiting time\nA,2,3,9",
        "Job,Max lag after Mix,Mix,Fill\nA,9,2,3",
        "Job,Machine,Time,Max. Wartezeit\nA,Mix,2,9\nA,Fill,3,none",
    ],
    "A: Mix 2+1 max_wait=9, Fill 3": ["Job,Mix,Min wait,Max wait,Fill\nA,2,1,9,3"],
    "A: Mix 2 wait=72, Fill 3": [
        "Job,Mix (h),Wait after Mix (days),Fill (h)\nA,2,3,3",
        "Unit: h\nJob,Machine,Time,Wait\nA,Mix,2,3 days\nA,Fill,3,",
    ],
    "A: Cut 1 transfer=5, Drill 2 transfer=5, Pack 3 quantity=10": [
        "Job,Qty,Transfer batch,Cut,Drill,Pack\nA,10,5,1,2,3",
        "Job,Qty,Machine,Time,Send ahead qty\nA,10,Cut,1,5\nA,10,Drill,2,5\nA,10,Pack,3,0",
    ],
    "A: Press 1/30 quantity=60": [
        "Job,Qty,Machine,Speed (pcs/h)\nA,60,Press,30",
        "Job,Qty,Machine,Pieces per hour\nA,60,Press,30",
        "Job,Qty,Machine,Rate,Unit\nA,60,Press,30,pcs/h",
        "Job,Qty,Press (parts per min)\nA,60,30",
        "Job,Qty,Press\nA,60,30 pcs/h",
        "Job,Qty,Machine,Run (min/60 pcs)\nA,60,Press,2",
    ],
    "A: Mould 2 per_cycle=4 quantity=9": [
        "Job,Qty,Machine,Cycle time,Cavities\nA,9,Mould,2,4",
        "Job,Qty,Mould,Pieces per cycle\nA,9,2,4",
    ],
    "A: Saw 5, Drill 7": [
        "Job,Saw,Drill,Yield,Scrap %,Oven temp,Length (mm)\nA,5,7,98,2,180,40",
        "Job,Machine,Time,Hourly rate,Yield\nA,Saw,5,50,0.9\nA,Drill,7,60,0.8",
        "Job,Machine,Time\nA,Saw,5\nA,Drill,7\nTotal for A,,12",
        "Job,Saw,Drill\nA,5,7\n\nTransport times\n,Saw,Drill\nSaw,0,2\nDrill,2,0",
        "Job:,Saw:,Drill:\nA:,5,7",
        "Machine order: Saw > Drill\nJob,Drill,Saw\nA,7,5",
    ],
    "1: A 5, C 6, B 1": ["Each job is processed in the order ACB\nJob,A,B,C\n1,5,1,6"],
    "A: Saw 4 uses={'Crew': 2, 'Jig': 1}": [
        "Job,Machine,Time,Operator,Tool\nA,Saw,4,2 Crew,Jig\n\nResource,Count\nCrew,3",
        "Job,Saw,Operator\nA,4,Crew x2 + Jig",
    ],
    "A: Saw 5, Zinc 0 setup=48 quantity=10": [
        "Job,Qty,Machine,Time (h),Outside days\nA,10,Saw,5,\nA,10,Zinc,0,2"
    ],
    "A: Saw 5, Zinc 48": ["Job,Machine,Time (h),Subcontract\nA,Saw,5,no\nA,Zinc,48,yes"],
    "A: Saw 5 due=9 deadline=12": [
        "Job,Saw,Due,Deadline\nA,5,9,12",
        "Job,Saw,Due,Must finish by\nA,5,9,12",
    ],
    "Leg: Saw 5 | Top: Glue 2 needs=Leg": [
        "Job,Saw,Glue,Needs\nLeg,5,-,\nTop,-,2,Leg",
        "Job,Saw,Glue,After\nLeg,5,-,\nTop,-,2,Leg",
        "Job,Machine,Time,Goes into\nLeg,Saw,5,Top\nTop,Glue,2,",
        "Job,Machine,Time,Components\nLeg,Saw,5,\nTop,Glue,2,Leg",
    ],
    f"A: Saw 5 {DONE} | B: Saw 2": [
        "Job,Saw,Status\nA,5,Complete\nB,2,Open",
        "Job,Saw,Done\nA,5,x\nB,2,",
        "Job,Machine,Time,Status\nA,Saw,5,erledigt\nB,Saw,2,",
        "Job,Saw\nA,5\nB,2\n\nJob,Status\nA,done\nB,planned",
    ],
    "A: Saw 5 actual=Actual(machine=None, start=4, end=None, done=3), Drill 3 quantity=10": [
        "Now: 4\nJob,Qty,Machine,Time,Status,Qty done\nA,10,Saw,5,running,3\nA,10,Drill,3,open,0"
    ],
    "A: M1 1 max_wait=0, M2 6": [
        "No wait,yes\nJob,M1,M2\nA,1,6",
        "No-wait flow shop\nJob,M1,M2\nA,1,6",
    ],
    "A: M1 1 blocking=True, M2 6": [
        "Blocking: Yes\nJob,M1,M2\nA,1,6",
        "Job,M1,M2,Blocking\nA,1,6,yes",
    ],
    "A: Mixer 5 teardown=2, Fill 3": [
        "Job,Machine,Time,Clean time\nA,Mixer,5,2\nA,Fill,3,",
        "Job,Mixer,Fill,Cleaning after Mixer\nA,5,3,2",
    ],
    "A: Saw 5, Weigh 2, Score 1": ["Job,Saw,Weigh,Score\nA,5,2,1"],
    "A: Saw 5 due=9": ["Energy plan\nJob,Saw\nA,5\n\nJob,Due\nA,9"],
    "A: M1 1, M2 6 any_route=True": ["Open shop: true\nJob,M1,M2\nA,1,6"],
    ORDERS: [
        f"Order,Part,Qty\nW1,Pin,10\nW2,Bush,5\n\n{ROUTINGS}",
        f"{ROUTINGS}\nItem no,Work order,Customer,Order qty,Pallets\n"
        "Pin,W1,Acme,10,2\nBush,W2,Bolt,5,1",
        f"Order,Part,Qty\nW1,pin,10\nW2,BUSH,5\n\n{ROUTINGS}Nut,10,Saw,1,1",
        "Qty,Part,Order\n10,Pin,W1\n5,Bush,W2\n\n"
        "Setup,Machine,Op,Part,Run\n4,Lathe,10,Pin,1\n3,Lathe,10,Bush,2\n0,Mill,20,Bush,6",
    ],
    "Pin: A 1, B 2 quantity=10 | Pin (2): A 1, B 2 quantity=3": [
        "Part,Route\nPin,A1 B2\nBush,B2\n\nPart,Qty\nPin,10\nPin,3"
    ],
    "Total Comfort: Saw 8 | #B2: Saw 3 | Average Joe: Saw 2": [
        "Job,Saw\nTotal Comfort,8\n#B2,3\nAverage Joe,2\nTotal,13"
    ],
}

SCRIPT = '''import collections

def main():
    """A small job shop."""
    jobs_data = [  # task = (machine, time)
        [(0, 5), (1, 7)],  # Job0
        [(1, 2), (0, 6)],
        [(0, 8), (1, 4)],
    ]
    horizon = sum(task[1] for job in jobs_data for task in job)
'''
PASTES = {
    JOB_SHOP: [
        SCRIPT,
        "[[(5, 0), (7, 1)], [(2, 1), (6, 0)], [(8, 0), (4, 1)]]",
        "Ops = [[<0,5>, <1,7>], [<1,2>, <0,6>], [<0,8>, <1,4>]];",
        '{"duration_matrix": [[5, 7], [2, 6], [8, 4]], "machines_matrix": [[0, 1], [1, 0], [0, 1]],'
        ' "metadata": {"optimum": 55}}',
        "n_jobs = 3; n_tasks = 2; % sizes\n"
        "task_machine = array2d(JOBS, TASKS, [0, 1, 1, 0, 0, 1]);\n"
        "task_duration = array2d(1..n_jobs, 1..2, [5, 7, 2, 6, 8, 4]);",
        "d = [| 5, 7\n | 2, 6\n | 8, 4 |];\nmc = [| 0, 1 | 1, 0 | 0, 1 |];",
        '[{"machines": [0, 1], "times": [5, 7]}, {"machines": [1, 0], "times": [2, 6]},'
        ' {"machines": [0, 1], "times": [8, 4]}]',
        "# Machine sequences\n0 1\n1 0\n0 1\n# Processing times\n5 7\n2 6\n8 4",
        "Xyzzy\n0 1\n1 0\n0 1\nPlugh\n5 7\n2 6\n8 4",
        "Durations\n5 7\n2 6\n8 4\n\nThe technological order\n0 1\n1 0\n0 1\n\n"
        "Costs\n9 9\n8 8\n7 7",
        "3 2\nHow long\n5 7\n2 6\n8 4\nWhere\n0 1\n1 0\n0 1\nTravel\n0 3\n3 0",
        "3 2\n0 5 1 7 20\n1 2 0 6 30\n0 8 1 4 25",
        "3 40 0 5 1 7\n2 30 1 2 0 6\n2 35 0 8 1 4",
        "3 2\n0 5 1 7\n1 2 0 6\n0 8 1 4\n19\n17\n12",
    ],
    CHOICE: [
        "{'A': [[('Haas', 4), ('Mazak', 6)], [('Mill', 2)]], 'B': [[('Haas', 3)]]}",
        'jobs = {"A": [{"Haas": 4, "Mazak": 6}, {"Mill": 2}], "B": [{"Haas": 3}]}',
        '{"jobs": [{"name": "A", "tasks": [{"name": "turn", "alternatives": [{"machine": "Haas",'
        ' "time": 4}, {"machine": "Mazak", "time": 6}]}, {"machine": "Mill", "time": 2}]},'
        ' {"name": "B", "tasks": [{"machine": "Haas", "time": 3}]}]}',
    ],
    FLOW: [
        "times = {\n  'A': [5, 7],  # rush\n  'B': (2, 6),\n}",
        '{"A": {"M1": 5, "M2": 7}, "B": {"M1": 2, "M2": 6}}',
        '{"M1": {"A": 5, "B": 2}, "M2": {"A": 7, "B": 6}}',
        'p = {("A", "M1"): 5, ("A", "M2"): 7, ("B", "M1"): 2, ("B", "M2"): 6}',
        '[{"name": "A", "times": [5, 7]}, {"name": "B", "times": [2, 6]}]',
        '{"Job": ["A", "B"], "M1": [5, 2], "M2": [7, 6]}',
        '[("A", 5, 7), ("B", 2, 6)]',
        '[["A", [5, 7]], ["B", [2, 6]]]',
        'jobs = ["A", "B"]\np = [[5, 7], [2, 6]]\ncost = [3, 9]',
        "<table><caption>Times</caption><tr><th>Job</th><th>M<sub>1</sub></th><th>M<sub>2</sub></th>"
        "<tr><td>&nbsp;A </td><td><b>5</b></td><td>7</td></tr><tr><td>B<td>2<td>6</table>",
        "<!DOCTYPE html><table><tr><th>Job<th>Machine<th>Time<tr><td rowspan=2>A<td>M1<td>5"
        "<tr><td>M2<td>7<tr><td rowspan=2>B<td>M1<td>2<tr><td>M2<td>6</table>",
        "Job \t $M_1$ \t \\( M_{2} \\) \n A \t 5 \t 7 \n\n B\xa0\t 2 \t 6 ",
        "| Job | M<sub>1</sub> | M<sub>2</sub> |\n|--|--|--|\n| *A* | 5 | 7 |\n| B | 2 | 6&nbsp; |",
        "Job : A B\nM1 : 5 2\nM2 : 7 6",
    ],
    NUMBERED: [
        "times = np.array([[5, 7], [2, 6], [8, 4]], dtype=int)",
        '{"num_jobs": 3, "processing_times": [[5, 2, 8], [7, 6, 4]]}',
        "array[1..3,1..2] of int: duration = [| 5, 7 | 2, 6 | 8, 4 |];",
        "p = [5 7\n 2 6\n 8 4];",
        "int p[3][2] = {{5, 7}, {2, 6}, {8, 4}};",
        "3 2\n5 7 20\n2 6 30\n8 4 25",
        "3 2\n5 2 8\n7 6 4\n\n20 30 25",
    ],
    "1: M1 5, M2 7 due=20 | 2: M1 2, M2 6 due=30 | 3: M1 8, M2 4 due=25": [
        "3 2\n5 2 8\n7 6 4\nDue dates\n20 30 25",
        "p = [[5, 7], [2, 6], [8, 4]]\ndue_dates = [20, 30, 25]",
        "3\n2\n1\n20\n5 7\n2\n30\n2 6\n3\n25\n8 4",
    ],
}
EACH_TABLE = [(text, shop) for shop, texts in TABLES.items() for text in texts]
EACH_PASTE = [(text, shop) for shop, texts in PASTES.items() for text in texts]
