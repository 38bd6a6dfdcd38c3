"""The slides of a notebook in JupyterLab, worked as a lecturer would."""

ARRIVED = """() => [...document.querySelectorAll('.h2b-deck .h2b-text > *')]
  .every(text => text.hasChildNodes())
  && !document.querySelector('.h2b-deck').textContent.includes('Loading widget')"""

# Waits for the layout to rest, and measures what is on the screen.
MEASURE = """async deck => {
  const slide = deck.querySelector('.h2b-slide');
  const state = () => slide.style.cssText + slide.offsetHeight + slide.querySelectorAll('*').length;
  for (let calm = 0, before, tries = 0; calm < 5 && tries < 300; tries++) {
    await new Promise(requestAnimationFrame);
    calm = state() === before ? calm + 1 : 0;
    before = state();
  }
  const frame = slide.parentNode.getBoundingClientRect();
  const parts = [...slide.querySelectorAll(
    '.lm-Widget, .h2b-lab, .h2b-lab > *, canvas, img, table, pre, mjx-math')]
    .filter(node => node.checkVisibility() && !node.closest('mjx-assistive-mml'));
  const beyond = parts.map(node => node.getBoundingClientRect())
    .flatMap(box => [box.bottom - frame.bottom, box.right - frame.right, -box.top, -box.left]);
  const text = [...slide.querySelectorAll('.h2b-text')].map(node => node.innerText).join(' ');
  return {
    heading: slide.querySelector('.h2b-text :is(h1, h2, h3, h4)')?.innerText ?? '',
    words: text.match(/[A-Za-z]{2,}|\\b[aAI]\\b/g)?.length ?? 0,
    share: Number(slide.dataset.share),
    overflow: Math.floor(Math.max(0, ...beyond)),
    code: [...slide.querySelectorAll('.h2b-input')].some(node => node.checkVisibility()),
  };
}"""


class Deck:
    """Press Present, and wait until every cell has run."""

    def __init__(self, notebook):
        self.page = notebook.page
        self.root = self.page.locator("plain=.h2b-deck")
        self.page.locator(".jp-Toolbar [data-command='slides:present']").click()
        self.page.locator("plain=.h2b-deck[aria-busy='false']").wait_for()

    @property
    def status(self):
        return self.root.locator(".h2b-news").text_content()

    @property
    def place(self):
        """The slide's number, and how many there are."""
        return tuple(map(int, self.root.locator(".h2b-counter").text_content().split("/")))

    def press(self, key):
        """Press a key wherever the focus is, and return the slide's number."""
        self.page.keyboard.press(key)
        return self.place[0]

    def rest(self):
        """Wait for the slide's text and labs."""
        self.page.wait_for_function(ARRIVED)

    def measure(self):
        self.rest()
        return self.root.evaluate(MEASURE)

    def walk(self, key="PageDown"):
        """Turn to the end, and yield each slide's number once its fragments and folds show."""
        while True:
            self.rest()
            while self.root.locator(".h2b-later, .h2b-text details:not([open])").count():
                self.press(key)
            number, count = self.place
            yield number
            if number == count:
                return
            assert self.press(key) == number + 1


def print_notes(notebook):
    """Press Print notes, and wait until the browser is asked to print."""
    page = notebook.page
    page.evaluate("() => { window.printed = false; window.print = () => window.printed = true }")
    page.locator(".jp-Toolbar [data-command='slides:notes']").click()
    page.wait_for_function("window.printed")
    return page.locator(".h2b-notes")
