"""The front page: its template, stylesheet and script. `service.routes.front` serves them."""
