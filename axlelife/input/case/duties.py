"""The further duties of [fatigue]: blocks mixed by distance, and measured signals."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from axlelife.input.case.wheelset import Name, Position
from axlelife.input.schema.base import InputTable
from axlelife.input.schema.quantities import Caseless, Distance, plausible
from axlelife.input.schema.table_file import TableFile

Factor = Annotated[float, plausible(0, 10)]


class DutyBlock(InputTable):
    kind: Annotated[Literal["straight", "curve", "braking", "traction"], Caseless] = Field(
        description="Sets the factor of its own name to 1, or for a curve the lateral one."
    )
    distance: Annotated[Distance, plausible(0.001, 1e8)] = Field(
        description="How far the axle runs so, in one repeat of all the blocks."
    )
    vertical: Annotated[float, plausible(0.01, 10)] = Field(
        default=1, description="On the mean of P1 and P2, and on the unsprung forces."
    )
    lateral: Factor | None = Field(
        default=None,
        description="On Y1 and Y2, the difference of P1 and P2, and the unbraked torque. By "
        "default 1 in a curve, and else 0.",
    )
    braking: Factor | None = Field(
        default=None,
        description="On the brake's forces and torque. By default 1 when braking, and else 0.",
    )
    traction: Factor | None = Field(
        default=None,
        description="On the starting torque and tooth forces. By default 1 under traction, and "
        "else 0.",
    )
    heavy_side: Annotated[Literal["left", "right", "both"], Caseless] = Field(
        default="both",
        description="The side that the lateral loads bear on. Both: half the distance each.",
    )

    def factor(self, name: Literal["lateral", "braking", "traction"]) -> float:
        given: float | None = getattr(self, name)
        return float(name == self.kind.replace("curve", "lateral")) if given is None else given


class MeasuredSignal(InputTable):
    name: Name = Field(default="measured", description="The name of its result in `fatigue`.")
    forces: TableFile | None = Field(
        default=None,
        description="Forces at each sample: columns P1 and P2, or Q1 and Q2, and if there are any "
        "Y1, Y2, brake and position. 1 is the left side.",
    )
    gauge: TableFile | None = Field(
        default=None,
        description="In place of forces: the signal of an axial strain gauge on the turning axle.",
    )
    distance: Annotated[Distance, plausible(0.001, 1e5)] | None = Field(
        default=None,
        description="How far the axle ran in the record. A gauge's by default follows from its "
        "number of cycles.",
    )
    y: Position | None = Field(default=None, description="Where the gauge is.")
    unit: str | None = Field(
        default=None,
        description="Of the gauge's signal, if the file does not say: such as MPa or microstrain.",
    )
    solved_scale: Annotated[float, plausible(0.01, 10)] | None = Field(
        default=None,
        description="The gauge scales step motion, solved with contact at this multiple of its "
        "loads. By default 1.",
    )

    @model_validator(mode="after")
    def _forces_or_gauge(self) -> Self:
        if (self.forces is None) == (self.gauge is None):
            raise ValueError("give either forces or gauge")
        if self.gauge and self.y is None:
            raise ValueError("a gauge needs y, its place on the axle")
        if self.forces and self.distance is None:
            raise ValueError("forces need distance, how far the axle ran in the record")
        for key in ("y", "unit", "solved_scale") if self.forces else ():
            if getattr(self, key) is not None:
                raise ValueError(f"{key} is for a gauge, not for forces")
        return self
