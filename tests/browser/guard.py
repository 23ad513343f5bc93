"""Notes page errors, breaches of the content security policy and requests to other origins."""

from urllib.parse import urlsplit

_REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) =>
    console.error(`Content Security Policy: ${event.violatedDirective} ${event.blockedURI}`))"""


class Guard:
    """Watches a context. `visited` holds the origins that its tabs went to since `reset`."""

    def __init__(self, context):
        self.reset()
        context.add_init_script(_REPORT_VIOLATIONS)
        context.on("request", self._on_request)
        context.on("console", self._on_console)
        context.on("weberror", lambda event: self.problems.append(f"Page error: {event.error}"))

    def reset(self):
        self.problems = []
        self.visited = set()

    def _on_request(self, request):
        url = urlsplit(request.url)
        if url.scheme in ("blob", "data"):
            return
        origin = f"{url.scheme}://{url.netloc}"
        if request.is_navigation_request() and url.hostname == "127.0.0.1":
            self.visited.add(origin)
        if origin not in self.visited:
            self.problems.append(f"Request to another origin: {request.url}")

    def _on_console(self, message):
        if "Content Security Policy" in message.text:
            self.problems.append(message.text)
