FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/qolsite \
    && /opt/qolsite/bin/pip install --no-cache-dir --constraint requirements.lock .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home qolsite \
    && install -d -o qolsite -g qolsite -m 700 /data
COPY --from=build /opt/qolsite /opt/qolsite
ENV PATH=/opt/qolsite/bin:$PATH QOLSITE_DATA_DIR=/data
USER qolsite
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=15s --start-period=5m CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["qolsite", "serve", "--host", "0.0.0.0", "--port", "8000"]
