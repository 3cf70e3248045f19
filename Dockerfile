FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1 PORT=8000
WORKDIR /srv

COPY requirements.txt ./
RUN python -m pip install --no-cache-dir -r requirements.txt

COPY wsgi.py ./
COPY app app
COPY templates templates
COPY static static

USER 10001
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT']), timeout=4); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
CMD ["python", "-m", "app", "--host", "0.0.0.0"]
