"""A JupyterHub for a class, on one Linux machine. docs/hosting.md says how to install it.

Students log in with their accounts on the machine. tools/check_hosting.py runs this file as it is.
"""

import json
import sys
from pathlib import Path

c = get_config()  # noqa: F821 (JupyterHub supplies it)

PROGRAMS = Path(sys.prefix, "bin")
HOUR = 3600

# Only this machine can connect. Put a web server with HTTPS in front: passwords pass this way.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"
c.ConfigurableHTTPProxy.command = [str(PROGRAMS / "configurable-http-proxy")]

c.Authenticator.allow_all = False
c.PAMAuthenticator.allowed_groups = {"students"}

# A student's server does not inherit these from the shell that starts the hub.
c.Spawner.environment = {
    "PATH": f"{PROGRAMS}:/usr/local/bin:/usr/bin:/bin",
    "OPENBLAS_NUM_THREADS": "1",  # or each kernel takes every core
    "WORKBOOK_CLASS": "1",  # no worked solutions
}

# At each start, as the student, copy the chapters that ~/workbook lacks. Nothing is replaced.
# If you give the chapters out yourself, week by week, delete these three lines.
COPY_AND_START = 'workbook open --copy-only ~/workbook; exec jupyterhub-singleuser "$@"'
c.Spawner.cmd = ["/bin/sh", "-c", COPY_AND_START, "sh"]
c.Spawner.default_url = "/lab/tree/workbook/00-start-here.ipynb"

# Jupyter's own choice is a login shell, in which Debian's /etc/profile replaces PATH.
TERMINAL = {"shell_command": ["/bin/bash"]}

c.Spawner.args = [
    f"--ServerApp.terminado_settings={json.dumps(TERMINAL)}",
    # Each explorer is saved as its still picture.
    "--ServerApp.jpserver_extensions=courseware.cli.server_extension=True",
    # A closed tab keeps its kernel, and so its memory.
    f"--MappingKernelManager.cull_idle_timeout={HOUR}",
    # Students cannot write to the environment, so do not offer them updates and extensions.
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]

# Seconds. A whole class logs in at once.
c.Spawner.start_timeout = 300
c.Spawner.http_timeout = 300
