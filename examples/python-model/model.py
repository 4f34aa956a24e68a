"""The yearly cost of a square metre of insulated wall: the insulation's price, plus the heat that still gets out."""

import csv
import json
import sys

BARE_WALL = 0.5  # thermal resistance, in m2 K/W
HEAT_PRICE = 9.0  # a year, for each W/(m2 K)
ROOM = 0.15  # metres that the insulation may take

with open("materials.csv", encoding="utf-8") as file:
    MATERIALS = {row["material"]: (float(row["conductivity"]), float(row["price"])) for row in csv.DictReader(file)}


def cost(material: str, thickness: float) -> float:
    conductivity, price = MATERIALS[material]
    return price * thickness + HEAT_PRICE / (BARE_WALL + thickness / conductivity)


for line in sys.stdin:
    point = json.loads(line)
    answer = {"value": cost(point["material"], point["thickness"]), "constraints": [point["thickness"] - ROOM]}
    print(json.dumps(answer), flush=True)
