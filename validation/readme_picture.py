"""The README's picture, from a real run: python -m validation.readme_picture"""

import io
from pathlib import Path

from PIL import Image

import axlelife
from axlelife.output.report import pictures, scenes
from axlelife.pipeline import analyse

FILE = Path(__file__).parents[1] / "docs/images/motor-bogie.png"
WIDTH = 900


def main() -> None:
    analysis = analyse(axlelife.load("motor-bogie", overrides={"fatigue.enabled": False}))
    assert analysis.solution
    subjects = scenes.subjects(analysis, analysis.solution)
    with pictures.painter() as painter:
        wait = painter.draw(scenes.scene(analysis.solution.model.mesh, subjects))
        image = Image.open(io.BytesIO(wait()["stress"])).convert("RGB")
    image.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
    image.save(FILE, optimize=True)
    print(f"{FILE}: {subjects['stress'].caption}")


if __name__ == "__main__":
    main()
