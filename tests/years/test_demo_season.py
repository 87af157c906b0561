import os
import subprocess
import sys
from types import SimpleNamespace

from portal.cli._registry import DEMO_PASSWORD
from tests.support.servers import ROOT, Remote, free_port


def test_the_demo_run_from_a_day_in_the_season_has_one_project_due_and_one_late(tmp_path):
    port = free_port()
    command = [sys.executable, "-u", "-m", "portal", "demo", "--port", str(port), "--today", "2031-01-01"]
    variables = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    variables["PORTAL_HOME"] = str(tmp_path)
    with subprocess.Popen(command, cwd=ROOT, env=variables, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert any(line.startswith("Serving at") for line in server.stdout)
            staff = Remote(SimpleNamespace(port=port))
            staff.log_in("admin", DEMO_PASSWORD)
            late = staff.get("/admin/compliance")
            due = late.follow("Due")
        finally:
            server.terminate()
    assert [link.text for link in late.soup.select("tbody a")] == ["Gum Swamp Tract"]
    assert [link.text for link in due.soup.select("tbody a")] == ["Turnpike Creek Pines"]
    assert "July 31, 2031" in due.text
