"""Converts each fixture sheet, and has two kernels check the STEP file against fixtures/expected.json."""

from __future__ import annotations

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import arris
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
ANALYTIC = {f"GeomAbs_{kind}" for kind in ("Plane", "Cylinder", "Cone", "Sphere", "Torus")}
# The inner sheet of a torus is written as a revolved arc.
REVOLVED = {"roller.dxf"}
# Arris has no torus that crosses its axis, in any form that OpenCascade also knows for a torus.
BEYOND_ARRIS = {"slanted-fillets.dxf": "DegenerateTorus"}


def mended(reader: STEPControl_Reader) -> list[str]:
    """What OpenCascade had to put right in reading, which another system might not."""
    messages, session = [], reader.WS()
    for checks in (session.ModelCheckList(), session.TransferReader().TransientProcess().CheckList(False)):
        checks.Start()
        while checks.More():
            check = checks.Value()
            messages += [check.CFail(i) for i in range(1, check.NbFails() + 1)]
            warnings = (check.CWarning(i) for i in range(1, check.NbWarnings() + 1))
            messages += [warning for warning in warnings if "orient" in warning]
            checks.Next()
    return messages


def mismeasured(volume: float, area: float, expected: dict[str, float]) -> list[str]:
    return [
        f"has the {name} {value:.3f}, not {expected[name]}"
        for name, value in (("volume", volume), ("area", area))
        if not math.isclose(value, expected[name], rel_tol=1e-3)
    ]


def open_cascade_defects(name: str, step: Path, expected: dict[str, float]) -> list[str]:
    reader = STEPControl_Reader()
    if reader.ReadFile(str(step)) != IFSelect_RetDone or not reader.TransferRoots():
        return ["cannot be read"]
    shape, found = reader.OneShape(), mended(reader)
    if not TopExp_Explorer(shape, TopAbs_SOLID).More() or not BRepCheck_Analyzer(shape).IsValid():
        found.append("is no valid solid")
    faces = TopExp_Explorer(shape, TopAbs_FACE)
    while faces.More():
        kind = BRepAdaptor_Surface(TopoDS.Face(faces.Current())).GetType().name
        if kind not in ANALYTIC and not (name in REVOLVED and kind == "GeomAbs_SurfaceOfRevolution"):
            found.append(f"has a face on a {kind}")
        faces.Next()
    BRepGProp.VolumeProperties_s(shape, volume := GProp_GProps())
    BRepGProp.SurfaceProperties_s(shape, area := GProp_GProps())
    return found + mismeasured(volume.Mass(), area.Mass(), expected)


def arris_defects(name: str, step: Path, expected: dict[str, float]) -> list[str]:
    """Healing is off, so the file must be sound as it stands."""
    model = arris.Model()
    solids = model.read_step(step.read_text(encoding="ascii"), heal=False).solids
    if len(solids) != 1:
        return [f"has {len(solids)} solids"]
    body, refusal = solids[0].body, solids[0].refusal
    if body is None:
        return [] if refusal is not None and refusal.kind == BEYOND_ARRIS.get(name) else [f"is refused: {refusal}"]
    found = [str(violation) for violation in model.check(body, "full").violations]
    measures = model.mass_properties(body)
    return found + mismeasured(measures.volume, measures.area, expected)


def defects(name: str, step: Path, expected: dict[str, float]) -> list[str]:
    kernels = {"OpenCascade": open_cascade_defects, "Arris": arris_defects}
    return [f"in {kernel}, {defect}" for kernel, check in kernels.items() for defect in check(name, step, expected)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the orthosolid executable")
    binary, failures = parser.parse_args().binary, 0
    rows = json.loads((FIXTURES / "expected.json").read_text(encoding="utf-8"))
    for name in (name for name in rows if not name.startswith("models/")):
        with tempfile.TemporaryDirectory() as folder:
            step = Path(folder) / "part.step"
            command: list[str | Path] = [binary, "convert", FIXTURES / name, "-o", step]
            run = subprocess.run(command, capture_output=True, text=True, check=False)
            failure = [f"was not converted: {run.stderr.strip()}"]
            found = failure if run.returncode else defects(name, step, rows[name])
        print(f"{name}: {'; '.join(found) or 'ok'}")
        failures += bool(found)
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
