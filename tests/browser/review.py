"""Run a lesson in real JupyterLab, and save pictures of its slides and of the whole notebook."""

import argparse
import shutil
import tempfile
from pathlib import Path

from deck import Deck, print_notes
from driver import Notebook, launch, serve
from PIL import Image
from playwright.sync_api import sync_playwright

from course_lib.commands.places import lessons_named

MOST_WORDS, LEAST_SHARE = 40, 0.75
PAGE = {"width": 1100, "height": 1600}


def faults(slide):
    found = {
        f"OVERFLOWS by {slide['overflow']} px": slide["overflow"],
        "SHRUNK": slide["share"] < LEAST_SHARE,
        "NO HEADING": not slide["heading"],
        "WORDY": slide["words"] > MOST_WORDS,
    }
    return [fault for fault, present in found.items() if present]


def save_slides(notebook, out, only):
    deck, pictures = Deck(notebook), []
    print(deck.status or "Every cell ran.")
    for number in deck.walk():
        if only and number not in only:
            continue
        slide = deck.measure()
        size = f"{slide['share']:4.0%} {slide['words']:3} words {'code' if slide['code'] else '':4}"
        print(f"{number:2} {size} {slide['heading'][:50]:50}", ", ".join(faults(slide)))
        pictures.append(out / f"slide-{number:02}.png")
        notebook.page.screenshot(path=pictures[-1])
    notebook.page.keyboard.press("Escape")
    for first in range(0, len(pictures), 6):
        sheet = Image.new("RGB", (2 * 970, 3 * 550), "grey")
        for i, path in enumerate(pictures[first : first + 6]):
            picture = Image.open(path)
            picture.thumbnail((960, 540))
            sheet.paste(picture, (5 + i % 2 * 970, 5 + i // 2 * 550))
        sheet.save(out / f"sheet-{first // 6 + 1}.png")


def save_notebook(notebook, out):
    page = notebook.page
    page.set_viewport_size(PAGE)
    scroller = page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    last_cell = page.locator(".jp-Notebook .jp-Cell").last
    scroller.evaluate("node => node.scrollTop = 0")
    for number in range(1, 100):
        page.wait_for_timeout(500)
        scroller.screenshot(path=out / f"notebook-{number:02}.png")
        if last_cell.evaluate("node => node.getBoundingClientRect().bottom < innerHeight - 30"):
            return
        scroller.evaluate("node => node.scrollTop += node.clientHeight - 80")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lesson", help="its number, such as 07, or a notebook's path")
    parser.add_argument("out", type=Path, help="the folder for the pictures")
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--only", type=int, nargs="+", help="the slides to save")
    parser.add_argument("--no-notebook", action="store_true", help="save only the slides")
    parser.add_argument("--notes", action="store_true", help="also print the notes to notes.pdf")
    args = parser.parse_args()
    path = Path(args.lesson) if Path(args.lesson).is_file() else lessons_named([args.lesson])[0]
    width, height = map(int, args.size.split("x"))
    args.out.mkdir(parents=True, exist_ok=True)
    for kind in ("slide", "sheet", "notebook"):
        for old in args.out.glob(f"{kind}-[0-9]*.png"):
            old.unlink()

    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        folder = Path(home, "lessons")
        with serve(folder, Path(home)) as (address, token):
            shutil.copy(path, folder)
            browser = launch(playwright)
            page = browser.new_page(viewport={"width": width, "height": height})
            notebook = Notebook(page, address, token, path.name)
            try:
                save_slides(notebook, args.out, args.only)
                if args.notes:
                    print_notes(notebook)
                    page.pdf(path=args.out / "notes.pdf", format="A4")
                    page.keyboard.press("Escape")
                if not args.no_notebook:
                    save_notebook(notebook, args.out)
            finally:
                for error in notebook.errors:
                    print("The browser logged:", error)
                notebook.close()


if __name__ == "__main__":
    main()
