"""Converts each fixture sheet, and has OpenCascade check the STEP file against fixtures/expected.json."""

from __future__ import annotations

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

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


def defects(step: Path, expected: dict[str, float]) -> list[str]:
    reader = STEPControl_Reader()
    if reader.ReadFile(str(step)) != IFSelect_RetDone or not reader.TransferRoots():
        return ["cannot be read"]
    shape, found = reader.OneShape(), mended(reader)
    if not TopExp_Explorer(shape, TopAbs_SOLID).More() or not BRepCheck_Analyzer(shape).IsValid():
        found.append("is no valid solid")
    faces = TopExp_Explorer(shape, TopAbs_FACE)
    while faces.More():
        if (kind := BRepAdaptor_Surface(TopoDS.Face(faces.Current())).GetType().name) not in ANALYTIC:
            found.append(f"has a face on a {kind}")
        faces.Next()
    for name, measure in (("volume", BRepGProp.VolumeProperties_s), ("area", BRepGProp.SurfaceProperties_s)):
        measure(shape, properties := GProp_GProps())
        if not math.isclose(properties.Mass(), expected[name], rel_tol=1e-3):
            found.append(f"has the {name} {properties.Mass():.3f}, not {expected[name]}")
    return found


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
            found = defects(step, rows[name]) if run.returncode == 0 else [f"was not converted: {run.stderr.strip()}"]
        print(f"{name}: {'; '.join(found) or 'ok'}")
        failures += bool(found)
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
