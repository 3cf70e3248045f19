import pytest


@pytest.fixture
def page(client):
    def fetch(query):
        reply = client.get(f"/?{query}")
        assert reply.status_code == 200
        return reply.text

    return fetch
