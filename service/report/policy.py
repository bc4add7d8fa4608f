"""The report's stylesheet, and the Content-Security-Policy that allows it and little else."""

import base64
import hashlib
from importlib.resources import files

STYLESHEET = files(__package__).joinpath("report.css").read_text("utf-8")
STYLE_SOURCE = f"'sha256-{base64.b64encode(hashlib.sha256(STYLESHEET.encode()).digest()).decode()}'"
REPORT_POLICY = (
    f"default-src 'none'; style-src {STYLE_SOURCE}; img-src data:; base-uri 'none';"
    " form-action 'none'"
)
