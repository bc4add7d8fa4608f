"""The front page: its template, stylesheet and script. `service.routes.pages.front` serves them."""
