"""One student's memory: the server of `workbook open`, with the two largest chapters run and open.

Needs the test extra, and Chromium on PATH. The browser is the student's own, and is not counted.
"""

import psutil
from lab import chromium, jupyterlab
from playwright.sync_api import expect, sync_playwright

from courseware.copies.originals import chapter

LARGEST = (13, 14)


def megabytes(server: psutil.Process) -> float:
    return sum(one.memory_info().rss for one in [server, *server.children(recursive=True)]) / 1e6


def study(server: psutil.Process, address: dict[str, str]) -> None:
    with sync_playwright() as playwright:
        browser = chromium(playwright)
        alone = megabytes(server)
        print(f"the server alone: {alone:.0f} MB")
        for number in LARGEST:
            page = browser.new_page(viewport={"width": 1400, "height": 20000})
            place = f"lab/workspaces/{number}/tree/{chapter(number).name}"
            page.goto(f"{address['url']}{place}?token={address['token']}")
            page.get_by_text("| Idle").wait_for()
            page.get_by_role("menuitem", name="Run", exact=True).click()
            page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
            page.locator("img.widget-image").first.wait_for(timeout=300_000)
            expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0, timeout=300_000)
            total = megabytes(server)
            print(f"and chapter {number}: {total:.0f} MB, {total / alone:.1f} times as much")


def main() -> None:
    with jupyterlab() as (process, address):
        study(psutil.Process(process.pid), address)


if __name__ == "__main__":
    main()
