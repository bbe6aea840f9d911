"""A steel's constants, as the methods ask for them."""

from dataclasses import dataclass, field

from axlelife.common.errors import InputError
from axlelife.common.provenance import Constant


@dataclass(frozen=True)
class Material:
    """`grade` is the bundled steel that this one is, or is based on; else None."""

    name: str
    grade: str | None
    constants: dict[str, Constant] = field(hash=False)

    def get(self, key: str) -> Constant | None:
        return self.constants.get(key)

    def require(self, key: str, needed_by: str) -> Constant:
        """The constant, or an InputError that names it and the method that `needed_by` names."""
        if key in self.constants:
            return self.constants[key]
        fix = "Add it to the material file"
        if self.name == self.grade:
            fix = f'Give it in a material file of your own, with based_on = "{self.name}"'
        raise InputError(f"material {self.name} has no {key}, which {needed_by} needs. {fix}")
