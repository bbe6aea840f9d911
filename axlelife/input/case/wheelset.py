"""The tables that shape a wheelset: [axle], [bearings], [wheels] and [[hubs]]."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from axlelife.common.limits import MAX_SEGMENTS
from axlelife.input.materials import MaterialName
from axlelife.input.schema.base import InputTable
from axlelife.input.schema.quantities import Caseless, Length, Mass, Stress, plausible

MOST_HUBS = 12

_DIMENSIONS = (
    "hub_diameter",
    "hub_length",
    "overhang",
    "web_thickness",
    "rim_width",
    "rim_thickness",
)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Name = Annotated[str, Field(min_length=1, max_length=80)]
Zone = Annotated[Literal["journal", "seat", "body"], Caseless]
Diameter = Annotated[Length, plausible(20, 800)]
Span = Annotated[Length, plausible(1, 5000)]
Position = Annotated[Length, plausible(-5000, 5000)]
Radius = Annotated[Length, plausible(0.2, 2000)]
Spacing = Annotated[Length, plausible(200, 5000)]
Interference = Annotated[Length, plausible(0.001, 2)]
Modulus = Annotated[Stress, plausible(50_000, 400_000)]
PoissonsRatio = Annotated[float, plausible(0, 0.45)]
Radii = Annotated[tuple[Radius, ...], Field(max_length=2), BeforeValidator(_as_list)]
Names = Annotated[tuple[Name, ...], Field(max_length=2), BeforeValidator(_as_list)]
Outline = Annotated[tuple[tuple[Radius, Position], ...], Field(min_length=3, max_length=200)]


class Groove(InputTable):
    name: Name | None = Field(default=None, description="The groove's name in the results.")
    radius: Radius = Field(description="The radius of the groove's arcs.")
    depth: Annotated[Length, plausible(0.05, 100)] = Field(
        description="The depth below the segment's cylinder, on the radius."
    )
    width: Annotated[Length, plausible(0, 2000)] = Field(
        default=0, description="The length of a flat bottom between the arcs."
    )
    position: Span | None = Field(
        default=None, description="From the segment's left end to the middle of the groove."
    )
    at: Annotated[Literal["left", "right"], Caseless] | None = Field(
        default=None,
        description="In place of position: the end of the segment that the groove runs into. "
        "A fillet there rises from the groove's bottom.",
    )
    kind: Zone | None = Field(
        default=None,
        description="The EN limit at the bottom. By default it is the body's between seats, if no "
        "hub covers the groove, and otherwise the segment's.",
    )

    @model_validator(mode="after")
    def _placed_once(self) -> Self:
        if (self.position is None) == (self.at is None):
            raise ValueError('place the groove with either position or at = "left" or "right"')
        return self


class SegmentTable(InputTable):
    name: Name = Field(description="The segment's name in the results.")
    kind: Zone = Field(description="Picks the EN limit: journal, seat or body.")
    length: Span = Field(description="The length from shoulder to shoulder.")
    diameter: Diameter = Field(description="The diameter of the cylinder.")
    fillet: Radii = Field(
        default=(),
        description="The radius of the transition at the right-hand end, or two radii for a "
        "compound one, the first tangent to the thinner cylinder.",
    )
    fillet_junction: Diameter | None = Field(
        default=None,
        description="The diameter at which the two arcs of a compound fillet meet. By default "
        "it is half way up the step, or where the first arc reaches 45° if that is lower.",
    )
    grooves: tuple[Groove, ...] = Field(
        default=(), max_length=10, description="Relief grooves cut into the segment."
    )

    @model_validator(mode="after")
    def _junction_has_two_arcs(self) -> Self:
        if self.fillet_junction is not None and len(self.fillet) != 2:
            raise ValueError("fillet_junction needs two radii, such as fillet = [75, 15]")
        return self


class Axle(InputTable):
    material: MaterialName = Field(description="A bundled steel, or a TOML file of your own.")
    youngs_modulus: Modulus | None = Field(
        default=None, description="Young's modulus. By default it is the material's."
    )
    poissons_ratio: PoissonsRatio | None = Field(
        default=None, description="Poisson's ratio. By default it is the material's."
    )
    bore: Annotated[Length, plausible(0, 800)] = Field(
        default=0, description="The diameter of the bore, or 0 for a solid axle."
    )
    mirror: bool = Field(
        default=False,
        description="If true, the segments end at the middle and the right half mirrors them.",
    )
    segments: tuple[SegmentTable, ...] = Field(
        min_length=1, max_length=MAX_SEGMENTS, description="The cylinders, from the left end."
    )

    @model_validator(mode="after")
    def _bore_in_millimetres(self) -> Self:
        if 0 < self.bore < 1:
            raise ValueError(f'a bore of {self.bore:g} mm is too small: write "{self.bore:g} m"')
        return self


class Bearings(InputTable):
    spacing: Spacing = Field(description="The distance 2b between the two load planes.")
    length: Span = Field(description="The length of journal over which each load spreads.")


class Fitted(InputTable):
    """What wheels and further hubs have in common."""

    interference_range: tuple[Interference, Interference] | None = Field(
        default=None, description="The least and greatest interference that the drawing allows."
    )
    friction: Annotated[float, plausible(0, 2)] = Field(
        default=0.1, description="The coefficient of friction in the fit."
    )
    assembly: Annotated[Literal["pressed", "shrunk"], Caseless] = Field(
        default="pressed", description="How it is fitted, which picks the EN 13260 range."
    )
    outline: Outline | None = Field(
        default=None,
        description="The half-section as [radius, offset from the load plane toward the axle's "
        "middle], with its bore at the seat's nominal radius.",
    )
    hub_diameter: Annotated[Length, plausible(25, 2000)] | None = Field(
        default=None, description="Without an outline: the hub's diameter, by default 1.3 bores."
    )
    hub_length: Span | None = Field(
        default=None,
        description="Without an outline: the hub's length. By default it covers the seat, up to "
        "1.1 bores.",
    )
    overhang: Annotated[Length, plausible(-500, 500)] | None = Field(
        default=None,
        description="Without an outline: how far the hub passes the end of the seat's cylinder "
        "toward the axle's middle. By default the hub is centred on its load plane as far as "
        "the seat allows.",
    )
    web_thickness: Span | None = Field(
        default=None, description="Without an outline: the web's thickness, by default 25 mm."
    )
    rim_width: Span | None = Field(
        default=None,
        description="Without an outline: the rim's width, by default 135 mm for a wheel and the "
        "web's thickness otherwise.",
    )
    rim_thickness: Span | None = Field(
        default=None,
        description="Without an outline: the rim's radial thickness, by default a sixth of the "
        "distance from hub to tread.",
    )
    mass: Annotated[Mass, plausible(1, 10_000)] | None = Field(
        default=None,
        description="The mass of one. By default that of its shape, at the axle's density.",
    )
    youngs_modulus: Modulus | None = Field(
        default=None, description="Young's modulus. By default it is the axle's."
    )
    poissons_ratio: PoissonsRatio | None = Field(
        default=None, description="Poisson's ratio. By default it is the axle's."
    )
    yield_strength: Annotated[Stress, plausible(100, 2500)] | None = Field(
        default=None, description="The hub's yield strength, by default 355 MPa (unchecked)."
    )

    @model_validator(mode="after")
    def _shaped_once(self) -> Self:
        given = [key for key in _DIMENSIONS if getattr(self, key) is not None]
        if self.outline and given:
            raise ValueError(f"the outline already gives the shape: remove {', '.join(given)}")
        return self


class Wheels(Fitted):
    radius: Annotated[Length, plausible(50, 1500)] = Field(
        description="The radius R of the rolling circle."
    )
    seat: Names = Field(
        default=(),
        description="The name of the wheels' seat, or the names of the left and the right one. "
        "By default it is the segment under each rolling circle.",
    )
    spacing: Spacing | None = Field(
        default=None, description="The distance 2s between the rolling circles. An axle needs it."
    )
    interference: Interference | None = Field(
        default=None, description="The interference on the diameter. An axle needs it."
    )


class HubTable(Fitted):
    name: Name = Field(description="The hub's name in the results.")
    kind: Annotated[Literal["gear", "disc", "other"], Caseless] = Field(
        default="other", description="A gear takes the traction, and a disc the axle-disc brake."
    )
    seat: Name | None = Field(
        default=None, description='Its segment, such as "right gear seat". Or give y alone.'
    )
    y: Position | None = Field(
        default=None, description="Its load plane. By default it is the middle of the seat."
    )
    mirror: bool = Field(
        default=False, description="If true, there are two, at the same distance from the middle."
    )
    interference: Interference = Field(description="The interference on the diameter.")
    radius: Annotated[Length, plausible(15, 1500)] | None = Field(
        default=None,
        description="Without an outline: the outer radius of web and rim. Without either, the "
        "hub is a plain ring.",
    )

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if self.seat is None and self.y is None:
            raise ValueError("place the hub with seat, y or both")
        if self.outline and self.radius is not None:
            raise ValueError("the outline already gives the shape: remove radius")
        return self
