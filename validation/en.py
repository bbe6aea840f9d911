"""The EN sheet beside three published calculations."""

from axlelife.input.case.loader import load
from axlelife.stages.en.result import EnResult
from axlelife.stages.en.stage import assess
from axlelife.wheelset.geometry.build import build_wheelset
from validation.row import Row

FREIGHT = "EN 13103 calculation of a 22.5 t freight axle"
NWE = "Nwe and Pimsarn 2023"
TADESSE = "Tadesse 2017"

_FREIGHT_FORCES = {"P1": 161.32, "P2": 101.42, "Y1": 63.06, "Y2": 31.53, "Q1": 180.97, "Q2": 81.77}
_BRAKE_NOTE = "The paper's M′z is 0.3 F y. Ours is (0.3 + Γ) F y, which is unchecked"
_FREIGHT_STRESSES = {
    "S1": (72.8, _BRAKE_NOTE),
    "S2": (79.3, "As S1"),
    "S3": (91.5, "As S1"),
    "S4": (152.5, "The paper interpolates toward its wrong moment at S5"),
    "S5": (83.5, "Its eq. 12 gives 54,597 N·m, not the printed 40,096. Its own FE gives 109.6"),
}
_NWE_FORCES = {
    "P1": 101.3,
    "P2": 75.528,
    "Y1": 49.509,
    "Y2": 24.754,
    "H": 24.775,
    "Q1": 112.43,
    "Q2": 63.171,
}
_NWE_FACTORS = {
    "A1": (
        1.01,
        "left journal fillet",
        "The paper's D is the 138 mm where the arcs meet, ours the collar's 160",
    ),
    "A2": (1.16, "left journal fillet, second arc", ""),
    "B": (1.19, "left collar fillet", ""),
    "C": (1.21, "left groove", ""),
    "D1": (
        1.06,
        "left body fillet, second arc",
        "On the side with no gear. Beside the gear's hub, D = 266 mm raises it",
    ),
    "D2": (1.02, "right body fillet", "With the hub's 266 mm as D, though the table prints 200"),
}
_TADESSE_FORCES = {"P1": 59.874, "P2": 44.357, "Y1": 29.185, "Y2": 14.592, "Q1": 34.34, "Q2": 2.59}


def rows() -> list[Row]:
    return _freight() + _nwe() + _tadesse()


def _sheet(name: str) -> EnResult:
    case = load(name)
    return assess(case, build_wheelset(case))


def _forces(
    table: str, source: str, printed: dict[str, float], result: EnResult, notes: dict[str, str]
) -> list[Row]:
    return [
        Row(
            table,
            f"{name}, kN",
            source,
            value,
            getattr(result.forces, name) / 1e3,
            notes.get(name, ""),
        )
        for name, value in printed.items()
    ]


def _freight() -> list[Row]:
    table, result = "EN sheet: freight", _sheet("freight")
    stresses = {section.name: section.stress for section in result.sections}
    return [
        *_forces(table, FREIGHT, _FREIGHT_FORCES, result, {}),
        Row(table, "Mx at the wheel, N·m", FREIGHT, 69337.6, max(result.diagrams[0].mx) / 1e3),
        *(
            Row(table, f"Stress at {name}, MPa", FREIGHT, printed, stresses[name], note)
            for name, (printed, note) in _FREIGHT_STRESSES.items()
        ),
    ]


def _nwe() -> list[Row]:
    table, result = "EN sheet: motor-bogie", _sheet("motor-bogie")
    factors = {section.name: section.k for section in result.sections}
    notes = {
        "P1": "The mass and height are not printed, and were solved from P1, P2 and Y1",
        "Q1": "The wheel's radius and the gear's place were solved from Q1 and Q2",
    }
    return _forces(table, f"{NWE}, Table 1", _NWE_FORCES, result, notes) + [
        Row(table, f"K at {region}", f"{NWE}, Table 2", printed, factors[section], note)
        for region, (printed, section, note) in _NWE_FACTORS.items()
    ]


def _tadesse() -> list[Row]:
    table, result = "EN sheet: locomotive", _sheet("locomotive")
    notes = {"Q1": "The thesis's Q1 and Q2 break equilibrium", "Q2": "As Q1"}
    braking = next(diagram for diagram in result.diagrams if diagram.step == "braking")
    return [
        *_forces(table, TADESSE, _TADESSE_FORCES, result, notes),
        Row(
            table,
            "Braking torque, N·m",
            TADESSE,
            3589.3,
            max(braking.my) / 1e3,
            "Its P is 58,114 N for 58,173",
        ),
    ]
