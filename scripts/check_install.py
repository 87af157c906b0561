"""Installs the portal from a wheel and from a git URL, outside the checkout, and uses each copy's demo."""

import io
import os
import re
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from pypdf import PdfReader

ROOT = Path(__file__).resolve().parents[1]
UV = [sys.executable, "-m", "uv", "--quiet"]


def use_demo(venv: Path) -> None:
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        port = listener.getsockname()[1]

    def fetch(path: str) -> bytes:
        return build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}{path}", timeout=120).read()

    plain = {
        name: value
        for name, value in os.environ.items()
        if not re.match("PORTAL_|DATABASE_URL|PYTHONPATH", name)
    }
    command = [str(venv / "bin/portal"), "demo", "--port", str(port)]
    with subprocess.Popen(
        command, cwd=venv, env=plain | {"PORTAL_LOG_LEVEL": "error"}, stdout=subprocess.PIPE
    ) as demo:
        try:
            assert demo.stdout and any(b"Serving at" in line for line in demo.stdout), (
                "the demo did not start"
            )
            stylesheet = re.findall(r"/static/\S+\.css", fetch("/").decode())[0]
            assert b"--forest" in fetch(stylesheet), "no styles"
            assert b"<article" in fetch("/news"), "no content"
            certificate = fetch("/projects/1/certificate.pdf")
            assert "1,618.47" in PdfReader(io.BytesIO(certificate)).pages[0].extract_text(), "no certificate"
            (venv / "one.pdf").write_bytes(certificate)
            (venv / "key.pem").write_bytes(fetch("/registry-certificate.pem"))
        finally:
            demo.terminate()
    verify = [str(venv / "bin/portal"), "verify", "one.pdf", "--certificate", "key.pem"]
    subprocess.run(verify, cwd=venv, env=plain, check=True, stdout=subprocess.DEVNULL)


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
