"""Draw the gallery's pictures: the example of each kind that is a specimen."""

import io
import tomllib
from pathlib import Path

from PIL import Image

import gsif
from gsif.case.library import BUNDLED
from gsif.case.model import kind_module

for kind in ("bend", "tension", "arcan", "hole", *(path.stem for path in BUNDLED.glob("*.toml"))):
    case = gsif.make_case(**tomllib.loads(kind_module(kind).TEMPLATE))
    stream = io.BytesIO()
    gsif.analyse(case).figures()["specimen"]().savefig(stream, format="png", dpi=90)
    picture = Image.open(stream).convert("RGB").quantize(48, Image.Quantize.FASTOCTREE)
    picture.save(Path(__file__).with_name(f"{kind}.png"), optimize=True)
