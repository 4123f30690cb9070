"""The kinds of job, and the structure behind each."""

STRUCTURES = {
    "column": "ostov.structures.column:Column",
    "column-group": "ostov.structures.column:ColumnGroup",
    "rack": "ostov.structures.rack:Rack",
    "crane": "ostov.structures.crane:Crane",
    "bridge-crane": "ostov.structures.crane:BridgeCrane",
    "gantry-crane": "ostov.structures.crane:GantryCrane",
    "portal-crane": "ostov.structures.crane:PortalCrane",
    "crane-parts": "ostov.structures.crane:CraneParts",
    "building": "ostov.structures.building:Building",
    "hall": "ostov.structures.building:Hall",
    "tank": "ostov.structures.tank:Tank",
    "water-tower": "ostov.structures.water_tower:WaterTower",
    "rectangular-tank": "ostov.structures.rectangular_tank:RectangularTank",
    "flat-slab-tank": "ostov.structures.flat_slab_tank:FlatSlabTank",
    "model": "ostov.io.jobs.general:GeneralModel",
    "axisymmetric": "ostov.io.jobs.general:RevolvedModel",
}
