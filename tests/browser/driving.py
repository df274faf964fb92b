"""Using the dashboard as a person does. The browser tests and the benchmarks share this."""

from urllib.parse import parse_qs, parse_qsl, urlsplit

from tests.browser.servers import PATIENCE

PLOTTED_VALUES = """async () => {
  const { model } = document.querySelector(".dx-app").app;
  const figures = model.get("_plots").map(({ figure }) => model.widget_manager.get_model(figure));
  const lines = (await Promise.all(figures)).map((figure) => figure.get("marks").at(-1));
  return lines.flatMap((mark) => [...mark.get("x"), ...mark.get("y")].map(String));
}"""
CURVES = """() => [...document.querySelectorAll(".dx-card:not([hidden])")].map((card) =>
  [...card.querySelectorAll(".curve .line, .heatmap")]
    .filter((mark) => getComputedStyle(mark.parentNode).display !== "none")
    .map((mark) => mark.getAttribute("d") ?? mark.getAttribute("href")))"""


def settle(page, *, jobs=True):
    """Wait until the kernel has answered, its jobs are done, and bqplot has drawn."""
    state = '.dx-app[data-settled="true"]' + '[data-working="false"]' * jobs
    page.wait_for_selector(state, timeout=PATIENCE * 1000)
    page.evaluate("async () => { for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame) }")


def open_panel(page, name, **waiting):
    entry = page.locator(f'nav [data-panel="{name}"]')
    if page.locator("nav select").is_visible():
        page.locator("nav select").select_option(name)
    else:
        page.locator("nav details", has=page.locator(f'[data-panel="{name}"]')).locator("summary").click()
        entry.click()
    settle(page, **waiting)


def press(page, name, **waiting):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page, **waiting)


def slider(page, name):
    return page.locator(f'[data-setting="{name}"] input[type=range]')


def field(page, name):
    return page.locator(f'[data-setting="{name}"] input[type=text]')


def type_value(page, name, text, **waiting):
    field(page, name).fill(str(text))
    field(page, name).press("Enter")
    settle(page, **waiting)


def hold_and_drag(page, locator, *shares, steps=12):
    """Press at the first (across, down) share of the element's box and drag through the rest."""
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    points = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in shares]
    page.mouse.move(*points[0])
    page.mouse.down()
    for point in points[1:]:
        page.mouse.move(*point, steps=steps)


def drag(page, locator, *shares, **waiting):
    hold_and_drag(page, locator, *shares)
    page.mouse.up()
    settle(page, **waiting)


def curves(page):
    """Everything that bqplot has drawn, plot by plot."""
    return page.evaluate(CURVES)


def plotted_values(page):
    """The numbers that the curves hold. Their pixels also depend on the axes, which hold still on a move."""
    return page.evaluate(PLOTTED_VALUES)


def reading(page):
    return page.locator(".dx-reading").inner_text().replace("\xa0", " ")


def pixels(page, screen):
    """One of the player's screens, as # for ink and . for paper."""
    return page.locator(f'[data-screen="{screen}"] canvas').evaluate("""(canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return [...data].filter((_, at) => at % 4 === 1).map((green) => (green < 255 ? "#" : ".")).join("");
    }""")


def outcomes(page):
    """Go to the run's end, and read how the linear and the dendritic recall ended."""
    page.get_by_label("Time in the run").press("End")
    return [page.locator(f'[data-screen="{name}"] strong').inner_text() for name in ("linear", "dendritic")]


def address(page):
    """The address's query, once it has caught up with the controls."""
    page.wait_for_function("""() => {
      const { kernel, status } = document.querySelector(".dx-app").app;
      return kernel.settled && location.search.replace(/&(theme|embed)=.*/, "") === `?${status.link}`;
    }""")
    return dict(parse_qsl(urlsplit(page.evaluate("location.href")).query))


def choose(page, menu, item):
    """Pick from the menu whose accessible name starts with ``menu``."""
    summary = page.locator(f'summary[aria-label^="{menu}"]:visible').first
    summary.click()
    summary.locator("..").get_by_role("button", name=item).click()


def download(page, menu, item):
    with page.expect_download() as started:
        choose(page, menu, item)
    return started.value


def upload(page, menu, item, *files):
    with page.expect_file_chooser() as chooser:
        choose(page, menu, item)
    chooser.value.set_files(files)
    page.wait_for_function("!document.querySelector('input[data-busy]')", timeout=PATIENCE * 1000)
    settle(page)


def shown_text(page):
    text = page.locator("dialog textarea").input_value()
    page.get_by_role("button", name="Close").click()
    return text


def go_to(page, query=""):
    """Show the view of a link on a page that is already open, as if it had just been loaded."""
    query, _, fragment = query.partition("#")
    elsewhere = "panel=convergence" if "threshold" in parse_qs(query).get("panel", []) else "panel=threshold"
    for link in ({"query": elsewhere, "fragment": ""}, {"query": query, "fragment": fragment}):
        page.locator(".dx-app").evaluate("(root, link) => root.app.kernel.ask('link', link)", link)
    settle(page, jobs=False)


def at_values(page, plot, x, y):
    """The place on the screen of a point of a plot."""
    return page.locator(".dx-app").evaluate(
        """(root, [index, values]) => {
          const { figure, holder } = root.app.cards[index];
          const [place, box] = [figure.place(values), holder.getBoundingClientRect()];
          return [box.left + (place[0] / figure.size[0]) * box.width, box.top + (place[1] / figure.size[1]) *
        box.height]; }""",
        [plot, [x, y]],
    )
