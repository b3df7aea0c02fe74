"""A drawing of one outline and its holes, through ezdxf. Its layers are its groups."""

import io
import logging
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from meshing.files.cad.strokes import Stroke, filled, sampled
from meshing.files.contents import FileMesh
from specimens.base.arrays import Array
from specimens.base.catalogue import tables_beside
from specimens.base.diagnostics import diagnose, warning_texts
from specimens.base.errors import InputError, refusing
from specimens.base.extras import import_extra
from specimens.base.text import decode_text

# By the code in $INSUNITS.
_MILLIMETRES = {1: 25.4, 2: 304.8, 4: 1, 5: 10, 6: 1e3, 8: 25.4e-6, 9: 0.0254, 10: 914.4}
_MILLIMETRES |= {11: 1e-7, 12: 1e-6, 13: 1e-3, 14: 100}
_ANNOTATIONS = tables_beside(__file__)["annotations"]
_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "ELLIPSE": "AcDbEllipse"}
_MOST_ENTITIES = 20_000
_DEEPEST_BLOCK = 20


def read(path: Path) -> FileMesh:
    ezdxf = import_extra("ezdxf", "DXF", "formats")
    log = logging.getLogger("ezdxf")
    if not log.handlers:  # or it would print what it repairs
        log.addHandler(logging.NullHandler())
    data = path.read_bytes()
    damaged = "it is not DXF, or is cut short or damaged ({reason}). Export it again."
    with refusing(Exception, message=damaged), np.errstate(all="raise", under="ignore"):
        if data.startswith(b"AutoCAD Binary DXF"):
            document = ezdxf.readfile(path)
        else:
            text = decode_text(data)
            document, data = ezdxf.read(io.StringIO(_with_subclasses(text))), text.encode()
        drawing = _Drawing(document)
        drawing.add(document.modelspace(), "0", "CONTINUOUS", 0)
    # ezdxf gives a file that has no header one of its own, in metres.
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data else 0
    if code and code not in _MILLIMETRES:
        raise InputError(f"its unit, $INSUNITS = {code}, is not read. Export it in millimetres.")
    counts = [f"{count} {what}" for what, count in sorted(drawing.left_out.items())]
    warnings = [diagnose("dxf-entities-left-out", counts=counts)] if counts else []
    if not drawing.strokes:
        cause = "its model space has no visible, continuous lines or curves."
        remedy = "Export the outline of the part's face."
        raise InputError(" ".join([cause, *warning_texts(warnings), remedy]))
    if drawing.has_fit_points:
        warnings.append(diagnose("dxf-spline-fit-points"))
    return replace(filled(drawing.strokes), scale=_MILLIMETRES.get(code)).with_warnings(*warnings)


def _with_subclasses(text: str) -> str:
    """Add the subclass markers, group 100, that small programs leave out and ezdxf needs."""
    lines = [line.strip() for line in text.strip().split("\n")]
    records: list[list[tuple[str, str]]] = [[]]
    for code, value in zip(lines[::2], lines[1::2], strict=False):
        if code == "0":
            records.append([])
        records[-1].append((code, value))
    is_old = not re.search(r"AC10(1[2-9]|[2-9])", text)  # release 12 had no markers
    for record in records[1:]:
        subclass = _SUBCLASSES.get(record[0][1])
        if subclass and (is_old or all(code != "100" for code, _ in record)):
            tags = [tag for tag in record[1:] if tag[0] not in ("100", "102") and len(tag[0]) < 4]
            # ezdxf seeks groups before the first marker in an old file, and after it in a new one.
            record[1:] = [*tags, ("100", "AcDbEntity"), *tags, ("100", subclass), *tags]
    return "".join(f"{code}\n{value}\n" for record in records for code, value in record)


@dataclass
class _Drawing:
    document: Any
    strokes: list[Stroke] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    count: int = 0
    has_fit_points: bool = False

    def add(self, entities: Iterable[Any], outer_layer: str, outer_style: str, depth: int) -> None:
        """Add entities. One in a block may inherit the block's layer and line style."""
        for entity in entities:
            self.count += 1
            if self.count > _MOST_ENTITIES or depth > _DEEPEST_BLOCK:
                raise InputError(
                    f"it has more than {_MOST_ENTITIES:,} entities, or a block that holds itself. "
                    "Export the part's outline alone."
                )
            kind = entity.dxftype()
            if kind in _ANNOTATIONS:
                self.left_out[kind] += 1
                continue
            if not entity.dxf.is_supported("layer"):
                _refuse(entity)
            name = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
            layer = self.document.layers.get(name) if name in self.document.layers else None
            style = entity.dxf.linetype.upper()
            inherited = {"BYLAYER": layer.dxf.linetype if layer else "", "BYBLOCK": outer_style}
            style = inherited.get(style, style)
            is_off = layer and (layer.is_frozen() or (layer.is_off() and kind != "INSERT"))
            if is_off or entity.dxf.invisible or name.upper() == "DEFPOINTS":
                self.left_out[f"hidden on layer {name}"] += 1
            elif kind == "INSERT":
                for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    self.count += 1
                    parts = copy.virtual_entities(skipped_entity_callback=_refuse)
                    self.add(parts, name, style, depth + 1)
            elif self._is_dashed(style):
                self.left_out[f"dashed on layer {name}"] += 1
            elif kind in ("LWPOLYLINE", "POLYLINE"):
                if kind == "POLYLINE":
                    # A smoothed polyline also lists the frame that it was smoothed from.
                    entity.vertices[:] = [v for v in entity.vertices if not v.dxf.flags & 16]
                self.add(entity.virtual_entities(), name, style, depth)
            else:
                self.has_fit_points |= kind == "SPLINE" and not len(entity.control_points)
                self.strokes += [Stroke(one, name, kind == "LINE") for one in _points(entity)]

    def _is_dashed(self, style: str) -> bool:
        """Tell whether a line style has gaps. Group 49 is the length of a dash or of a gap."""
        if style not in self.document.linetypes:
            return any(word in style.upper() for word in ("CENTER", "DASH", "HIDDEN", "PHANTOM"))
        tags = self.document.linetypes.get(style).pattern_tags.tags
        return any(tag.code == 49 and tag.value < 0 for tag in tags)


def _refuse(entity: Any, reason: str = "") -> None:
    if entity.dxftype() not in _ANNOTATIONS:
        raise InputError(
            f"its {entity.dxftype()} is not read. Explode it into lines, arcs, polylines and "
            "splines, or export a solid as STEP."
        )


def _points(entity: Any) -> Iterator[Array]:
    """Yield points along the entity, or along each smooth part of it, in world coordinates."""
    match entity.dxftype():
        case "LINE":
            yield np.linspace(entity.dxf.start.xyz, entity.dxf.end.xyz, 9)
        case "CIRCLE":
            yield _array(entity.vertices(np.linspace(0, 360, 65)))
        case "ARC":
            yield _array(entity.vertices(entity.angles(33)))
        case "ELLIPSE":
            shape = entity.construction_tool()
            last = shape.start_param + (shape.param_span or math.tau)
            yield sampled(lambda t: _array(shape.vertices(t)), shape.start_param, last)
        case "SPLINE" if entity.closed and not len(entity.control_points):
            yield _closed_through(np.array(entity.fit_points))
        case "SPLINE":
            spline = entity.construction_tool()
            knots = spline.knots()
            first, last = knots[spline.degree], knots[-1 - spline.degree]
            # A spline can have a corner only at a knot that is repeated as often as its degree.
            joints = {k for k, count in Counter(knots).items() if count >= spline.degree}
            for span in pairwise(sorted({first, last, *(k for k in joints if first < k < last)})):
                yield sampled(lambda t: _array(spline.points(t)), *span)
        case _:
            _refuse(entity)


def _closed_through(points: Array) -> Array:
    """Return the periodic cubic through fit points, by chord length. ezdxf would leave it open."""
    from scipy.interpolate import CubicSpline

    points = points[:-1] if (points[0] == points[-1]).all() else points
    points = np.vstack([points, points[0]])
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return sampled(CubicSpline(along, points, bc_type="periodic"), 0, along[-1])


def _array(vectors: Iterable[Any]) -> Array:
    return np.array([vector.xyz for vector in vectors])
