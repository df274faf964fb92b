from playwright.sync_api import expect

from tests.browser.driving import (
    drag,
    outcomes,
    pixels,
    press,
    settle,
    slider,
)


def test_dragging_t_fails_the_linear_memory_while_the_dendritic_one_holds(visit):
    page = visit()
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


def test_the_player_plays_pauses_steps_restarts_and_takes_a_new_cue(visit):
    page = visit()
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
