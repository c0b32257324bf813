"""A fresh kernel that runs one cell at a time, and stops a cell that goes on too long."""

import asyncio
import logging
import os
import subprocess
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook

MAX_MEMORY = 2_000_000_000  # bytes, for one kernel
MAX_TEXT = 3000  # characters kept of what one cell prints
MAX_PICTURES = 12  # for one cell
PICTURES = ("image/png", "image/jpeg")

STARTUP = 120  # seconds
INTERRUPT_TIMEOUT = 3  # seconds that a cell has to stop after an interrupt
POLL_INTERVAL = 0.5  # seconds between checks on a running cell
BUSY = 0.1  # A kernel that uses less of a core than this is waiting, not working.

ENVIRONMENT = {
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    "PYTHONDONTWRITEBYTECODE": "1",
    "TQDM_DISABLE": "1",
}

SILENT = logging.Logger(__name__, logging.CRITICAL)


@dataclass
class Outcome:
    """What a cell did. ``status`` is "ok", "error" or "timeout"; a picture is (type, base64)."""

    status: str = "ok"
    error: str = ""
    text: str = ""
    pictures: list[tuple[str, str]] = field(default_factory=list)
    is_fatal: bool = False


class _Client(NotebookClient):
    """Keeps only a little of the output, because an endless loop may print without limit."""

    outcome: Outcome

    def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> Any:
        content = msg["content"]
        if msg["msg_type"] == "status":
            return super().process_message(msg, cell, cell_index)
        if msg["msg_type"] == "stream":
            self.outcome.text = (self.outcome.text + content["text"][:MAX_TEXT])[:MAX_TEXT]
        elif msg["msg_type"] in ("display_data", "execute_result"):
            data = content["data"]
            if kind := next((kind for kind in PICTURES if kind in data), None):
                self.outcome.pictures.append((kind, str(data[kind])))
                del self.outcome.pictures[:-MAX_PICTURES]
            else:
                self.outcome.text = f"{self.outcome.text}{data.get('text/plain', '')}\n"[:MAX_TEXT]
        return None


class Kernel:
    def __init__(self, manager: AsyncKernelManager, client: _Client) -> None:
        self._manager = manager
        self._client = client
        self._process = psutil.Process(getattr(manager.provisioner, "pid"))  # noqa: B009
        client.on_cell_executed = self._note_reply

    async def run(self, source: str, seconds: float) -> Outcome:
        """Run one cell. After a fatal outcome, the kernel cannot be used again."""
        outcome = self._client.outcome = Outcome()
        cell = new_code_cell(source)
        self._client.nb.cells = [cell]
        running = asyncio.create_task(self._client.async_execute_cell(cell, 0))
        try:
            exceeded = await self._watch(running, seconds)
            if exceeded:
                await self._manager.interrupt_kernel()
                if await self._watch(running, INTERRUPT_TIMEOUT) or exceeded == "memory":
                    outcome.is_fatal = True
                    await self._manager.shutdown_kernel(now=True)
            await running
        except DeadKernelError:
            outcome.status = "error"
            outcome.error = "It killed the kernel."
            outcome.is_fatal = True
        finally:
            running.cancel()
            await asyncio.gather(running, return_exceptions=True)
        if exceeded == "time":
            outcome.status = "timeout"
            outcome.error = f"It was stopped after {seconds:g} s."
        elif exceeded == "memory":
            outcome.status = "error"
            outcome.error = f"It was stopped for taking over {MAX_MEMORY / 1e9:g} GB of memory."
        return outcome

    def _note_reply(self, execute_reply: dict[str, Any], **_: Any) -> None:
        reply = execute_reply["content"]
        if reply["status"] != "ok":
            self._client.outcome.status = "error"
            self._client.outcome.error = f"{reply.get('ename')}: {reply.get('evalue')}"[:MAX_TEXT]

    async def _watch(self, running: asyncio.Task[Any], seconds: float) -> str:
        """Wait for the cell to end, or return the limit that it exceeded: "time" or "memory".

        Computing is measured in processor time, so that a busy machine costs nobody a mark.
        Waiting is measured by the clock.
        """
        if (await asyncio.wait([running], timeout=POLL_INTERVAL))[0]:
            return ""
        spent = POLL_INTERVAL
        work, _ = self._usage()
        while spent < seconds:
            start = time.monotonic()
            if (await asyncio.wait([running], timeout=POLL_INTERVAL))[0]:
                return ""
            elapsed = time.monotonic() - start
            before = work
            work, memory = self._usage()
            if memory > MAX_MEMORY:
                return "memory"
            spent += work - before if work - before > BUSY * elapsed else elapsed
        return "time"

    def _usage(self) -> tuple[float, int]:
        """Processor seconds and bytes of memory used. On Windows the kernel is a child process."""
        seconds = 0.0
        memory = 0
        with suppress(psutil.Error):
            for process in [self._process, *self._process.children(recursive=True)]:
                seconds += sum(process.cpu_times()[:2])
                memory += process.memory_info().rss
        return seconds, memory


@asynccontextmanager
async def fresh_kernel(folder: Path, private: Path) -> AsyncIterator[Kernel]:
    """A kernel of this Python, which works in ``folder`` and keeps its files in ``private``."""
    manager = AsyncKernelManager(
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        connection_file=str(private / "kernel.json"),
        log=SILENT,
    )
    client = _Client(
        new_notebook(), manager, allow_errors=True, startup_timeout=STARTUP, log=SILENT
    )
    try:
        await client.async_start_new_kernel(
            cwd=str(folder),
            env=os.environ | ENVIRONMENT | {"IPYTHONDIR": str(private)},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        await client.async_start_new_kernel_client()
        yield Kernel(manager, client)
    finally:
        if manager.has_kernel:
            await manager.shutdown_kernel(now=True)
        if client.kc:
            client.kc.stop_channels()
            client.kc.context.destroy(linger=0)
