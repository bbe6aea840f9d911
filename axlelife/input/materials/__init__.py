"""Steels as data: the bundled ones and the user's own, with the source of every constant."""

from axlelife.input.materials.library import MaterialName, bundled_materials, find_material
from axlelife.input.materials.material import Material

__all__ = ["Material", "MaterialName", "bundled_materials", "find_material"]
