"""Models that the page downloads only when a picture needs them."""

import numpy as np

import smalti
from tests.browser.studio import ASTRONAUT, Studio


def test_a_model_comes_when_it_is_needed_and_its_failure_is_explained(open_context, site_host):
    # Without a service worker, nothing is fetched in the background.
    with open_context(service_workers="block") as context:
        site_host.sent.clear()
        studio = Studio(context.new_page(), site_host.url).open(ASTRONAUT.with_name("coffee.jpg"))
        late = "runtime/mesh", "runtime/people", "runtime/pdf"
        assert not any(path.startswith(late) for path in site_host.sent)

        site_host.faults = {"runtime/mesh": lambda data: data[:100]}
        try:
            studio.open(state="error")
        finally:
            site_host.faults = {}
        assert "Could not download the face model" in studio.messages

        pixels = studio.open().pixels()[..., :3]
        native = np.asarray(smalti.pixelate(ASTRONAUT).to_image()).astype(int)
        assert (np.abs(pixels - native).max(axis=2) <= 3).mean() > 0.95
        assert not any(path.startswith("runtime/pdf") for path in site_host.sent)
