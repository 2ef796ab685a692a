"""audit_dxf.py FOLDER: fails if ezdxf finds anything to report or to fix in any DXF there, or if there is none."""

import sys
from pathlib import Path

import ezdxf

paths = sorted(Path(sys.argv[1]).glob("*.dxf"))
faulty_count = 0
for path in paths:
    auditor = ezdxf.readfile(path).audit()
    findings = auditor.errors + auditor.fixes
    for finding in findings[:5]:
        print(f"{path.name}: {finding.message}", file=sys.stderr)
    faulty_count += bool(findings)
print(f"ezdxf {ezdxf.__version__}: {faulty_count} of {len(paths)} files have errors")
sys.exit(faulty_count > 0 or not paths)
