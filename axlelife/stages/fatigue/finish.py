"""The surface state in strain-life: each node's own surface factor and residual stress."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from axlelife.common.provenance import Constant
from axlelife.stages.fatigue.method import Method
from axlelife.stages.fe.zones import Zones
from axlelife.wheelset.surface import COMPRESSION_CREDIT, SurfaceState
from fatigue.multiaxial import life
from fatigue.multiaxial.loading import Block
from fatigue.multiaxial.settings import Settings
from fea.mesh import Floats, Indices

_FORMULA = "1 − 0.22 lg Rz (lg(Rm/20) − 1) of DIN 743, second-hand"


class NodeMethods:
    """The method with the settings of each judged node."""

    def __init__(self, method: Method, zones: Zones, surface: SurfaceState) -> None:
        self.method, self._surface = method, surface
        self._y, self._in_bore = zones.points[zones.judged, 1], zones.bore[zones.judged]
        strength, base = method.material.tensile_strength, method.settings
        places = zip(self._y.tolist(), self._in_bore.tolist(), strict=True)
        self._finishes = [surface.at(y, "fatigue", in_bore=in_bore) for y, in_bore in places]
        states = [(f.strength_factor(strength), f.mean_stress(strength)) for f in self._finishes]
        distinct, self._kinds = np.unique(states, axis=0, return_inverse=True)
        self._settings = [
            replace(
                base,
                surface_factor=base.surface_factor * factor,
                residual_stress=base.residual_stress + mean,
            )
            for factor, mean in distinct.tolist()
        ]

    def settings_at(self, node: int) -> Settings:
        return self._settings[self._kinds[node]]

    def assess(
        self, blocks: list[Block], nodes: Indices, constant: Floats, design_repeats: float | None
    ) -> life.Lives:
        """`nodes` holds the judged node of each row of the blocks."""
        kinds, parts = self._kinds[nodes], []
        for kind in np.unique(kinds):
            rows = kinds == kind if kinds.min() < kinds.max() else slice(None)
            found = life.assess(
                [replace(block, stress=np.asarray(block.stress)[rows]) for block in blocks],
                self.method.material,
                constant=constant[rows],
                settings=self._settings[kind],
                design_repeats=design_repeats,
            )
            parts.append(vars(found))
        back = np.argsort(np.argsort(kinds, kind="stable"))
        joined = {
            key: np.concatenate([part[key] for part in parts])[back]
            for key, values in parts[0].items()
            if values is not None
        }
        return replace(found, **joined)

    def constants(self) -> Iterator[Constant]:
        yield from self.method.constants
        for finish in {each.roughness: each for each in self._finishes if each.roughness}.values():
            factor = finish.strength_factor(self.method.material.tensile_strength)
            name = f"surface factor at Rz = {finish.roughness:g} µm"
            yield Constant(name, factor, "", "unchecked", _FORMULA)
        if any(finish.surface_stress < 0 for finish in self._finishes):
            yield COMPRESSION_CREDIT

    def warnings(self) -> Iterator[str]:
        for zone in self._surface.zones:
            if not any(map(zone.holds, self._y[self._in_bore == zone.in_bore])):
                yield (
                    f"{zone.key}: '{zone.name}' holds no node that is given a life, so its state "
                    "changes no life to a crack. It is under a hub, or shorter than an element"
                )
