"""Installs the portal from a wheel and from a git URL, outside the checkout, and uses each copy's demo."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from loopback import PLAIN, fetch, new_demo

ROOT = Path(__file__).resolve().parents[1]
UV = [sys.executable, "-m", "uv", "--quiet"]


def use_demo(venv: Path) -> None:
    portal = str(venv / "bin/portal")
    with new_demo([portal], venv) as port:
        stylesheet = re.findall(r"/static/\S+\.css", fetch(port, "/").decode())[0]
        assert b"--forest" in fetch(port, stylesheet), "no styles"
        assert b"<article" in fetch(port, "/news"), "no content"
        (venv / "one.pdf").write_bytes(fetch(port, "/projects/1/certificate.pdf"))
        (venv / "key.pem").write_bytes(fetch(port, "/registry-certificate.pem"))
    verify = [portal, "verify", "one.pdf", "--certificate", "key.pem"]
    assert b"1618.47" in subprocess.check_output(verify, cwd=venv, env=PLAIN), "no certificate"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([*UV, "build", "--wheel", "--out-dir", folder, ROOT], check=True)
        pins = folder / "pins.txt"
        pins.write_text(
            "\n".join(re.findall(r"^\S+==[^\\\n]+", (ROOT / "requirements.lock").read_text(), re.M))
        )
        sources = {"wheel": str(next(folder.glob("*.whl")))}
        if (ROOT / ".git").exists():
            sources["git"] = f"git+{ROOT.as_uri()}"
        for label, source in sources.items():
            venv = folder / label
            subprocess.run([*UV, "venv", "--python", sys.executable, venv], check=True)
            subprocess.run(
                [*UV, "pip", "install", "--python", venv, "--constraint", pins, source], check=True
            )
            use_demo(venv)
            print(
                f"Installed from {label}: the demo serves its styles, content and a certificate that verifies."
            )


if __name__ == "__main__":
    main()
