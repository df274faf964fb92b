import re

from playwright.sync_api import expect

from tests.browser.driving import (
    drag,
    outcomes,
    pixels,
    press,
    reading,
    settle,
    slider,
)

# The player advances with the browser's animation frames, so these are counted, and no time is.
PLAY_AND_PAUSE = """async (film) => {
  const [button, start] = [film.querySelector(".dx-play"), film.dataset.frame];
  button.click();
  while (film.dataset.frame === start) await new Promise(requestAnimationFrame);
  button.click();
  const paused = film.dataset.frame;
  for (let count = 0; count < 10; count++) await new Promise(requestAnimationFrame);
  return [Number(paused), Number(film.dataset.frame)];
}"""


def test_dragging_t_fails_the_linear_memory_while_the_dendritic_one_holds(show):
    page = show()
    settle(page)
    assert outcomes(page) == ["lost", "recalled"]
    for to, expected in (
        (0.1, ["recalled", "recalled"]),
        (0.28, ["lost", "recalled"]),
        (0.36, ["lost", "partly recalled"]),  # T=1.8, where the theory gives m=0.61
        (0.9, ["lost", "lost"]),
    ):
        drag(page, slider(page, "temperature"), (0.3, 0.5), (to, 0.5))
        assert outcomes(page) == expected


def test_the_player_plays_pauses_steps_restarts_and_takes_a_new_cue(show):
    page = show(reduced_motion="no-preference")
    settle(page)
    clock = page.locator(".dx-clock")
    press(page, "Restart")
    cue = pixels(page, "cue")
    assert pixels(page, "dendritic") == cue != pixels(page, "picture")
    expect(page.get_by_text("The run is paused")).to_be_visible()
    expect(page.locator(".dx-reading")).to_be_hidden()  # it tells the end, and the pictures show the cue
    press(page, "Step")
    expect(clock).to_have_text("sweep 1.0 of 15")
    paused, later = page.locator(".dx-film").evaluate(PLAY_AND_PAUSE)
    assert 10 < paused == later < 150
    press(page, "New cue")
    assert pixels(page, "cue") != cue
    expect(clock).to_have_text("sweep 15.0 of 15", timeout=60_000)
    press(page, "Reset")
    assert pixels(page, "cue") == cue
    press(page, "Restart")
    slider(page, "temperature").press("End")
    expect(clock).not_to_have_text("sweep 0.0 of 15")
    expect(page.locator(".dx-reading")).to_be_visible()


def test_a_pixel_is_chosen_by_pointer_and_by_keys_and_its_neuron_follows_the_film(show):
    page = show(reduced_motion="reduce")
    settle(page)
    dendritic, linear = (page.locator(f".dx-neuron.dx-{name}") for name in ("dendritic", "linear"))
    page.get_by_label("Time in the run").press("End")
    expect(dendritic).to_have_attribute("aria-label", re.compile("2 of 2 spike, soma 2.00 ≥ Θ, 96% on"))
    late = linear.get_attribute("aria-label")
    press(page, "Restart")
    assert linear.get_attribute("aria-label") != late
    canvas = page.locator('[data-screen="dendritic"] canvas')
    canvas.hover(position={"x": 2, "y": 2})
    expect(dendritic).to_have_attribute("aria-label", re.compile("0 of 2 spike, soma −"))
    canvas.press("ArrowRight")
    expect(page.locator(".dx-chosen").first).to_have_attribute("style", re.compile(r"left: 4\.6875%"))


def test_the_sentence_names_the_cause_and_its_button_mends_it(show):
    page = show("branches=8")
    settle(page)
    assert outcomes(page) == ["lost", "lost"]
    assert "too many branches, B = 8" in reading(page)
    press(page, "Lower B to 4")
    assert outcomes(page) == ["lost", "recalled"]
