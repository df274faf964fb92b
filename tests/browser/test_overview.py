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
    press(page, "Step")
    expect(clock).to_have_text("sweep 1.0 of 15")
    press(page, "Play")
    expect(clock).not_to_have_text("sweep 1.0 of 15")
    page.locator(".dx-play").click()
    paused = clock.inner_text()
    page.wait_for_timeout(300)
    assert clock.inner_text() == paused
    press(page, "New cue")
    assert pixels(page, "cue") != cue
    expect(clock).to_have_text("sweep 15.0 of 15", timeout=60_000)
    press(page, "Reset")
    assert pixels(page, "cue") == cue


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
