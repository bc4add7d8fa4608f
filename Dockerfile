# docker build -t shorecount .
# docker run --read-only -p 8000:8000 -v "$PWD/surveys:/data:ro" shorecount

FROM python:3.11-slim-bookworm AS build
WORKDIR /src
RUN python -m venv /opt/shorecount
# The dependencies come first, so that a change to the code does not install them again.
COPY requirements.lock ./
RUN /opt/shorecount/bin/pip install --no-deps --requirement requirements.lock
COPY pyproject.toml README.md ./
COPY engine engine
COPY schemas schemas
COPY service service
COPY shorecount shorecount
RUN /opt/shorecount/bin/pip wheel --no-deps --wheel-dir dist . \
    && /opt/shorecount/bin/pip install --no-deps dist/*.whl \
    && /opt/shorecount/bin/pip check

FROM python:3.11-slim-bookworm
COPY --from=build /opt/shorecount /opt/shorecount
# Each folder or workbook that is mounted here is a dataset.
WORKDIR /data
# Nothing is written outside /dev/shm, so the root file system can be read-only.
ENV PATH=/opt/shorecount/bin:$PATH \
    TMPDIR=/dev/shm \
    MPLCONFIGDIR=/dev/shm/matplotlib \
    PYTHONDONTWRITEBYTECODE=1 \
    PYTHONSAFEPATH=1 \
    SHORECOUNT_DATASETS_DIR=/data \
    SHORECOUNT_HOST=0.0.0.0 \
    SHORECOUNT_PORT=8000
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['SHORECOUNT_PORT']), timeout=4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["shorecount", "serve"]
