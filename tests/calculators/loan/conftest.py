"""The usual fixtures, for `/loan`. Each takes a query or its parameters."""

import pytest


def _getter(client, route, status):
    def get(plan):
        reply = client.get(route, query_string=plan)
        assert reply.status_code == status, (reply.request.url, reply.json)
        return reply

    return get


@pytest.fixture(scope="session")
def answer(client):
    return lambda plan: _getter(client, "/loan/result.json", 200)(plan).json


@pytest.fixture(scope="session")
def errors(client):
    return lambda plan: _getter(client, "/loan/result.json", 400)(plan).json["errors"]


@pytest.fixture(scope="session")
def page(client):
    return lambda plan: _getter(client, "/loan", 200)(plan).text
