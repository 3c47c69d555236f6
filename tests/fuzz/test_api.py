"""No request to the API ends in a server error."""

import json

import pytest
import schemathesis
from django import forms
from django.core.files.base import ContentFile
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from drf_spectacular.generators import SchemaGenerator
from hypothesis import given
from hypothesis import strategies as st
from schemathesis import GenerationMode

from portal.rules.calculators import EXAMPLES as CALCULATIONS
from tests.access.visitors import parties
from tests.fuzz.effort import effort, sample
from tests.fuzz.plausible import inputs_for, row_for, someone_who_may
from tests.support.full_demo import add_the_rest
from toolkit.forms.rows import RowsField
from toolkit.web.resources import RESOURCES

ODD_TEXT = ["", "a\x00b", "9" * 30, "-1", "0", "1e999999", "NaN", "²", "9999-12-31", "0001-01-01"]
AT_THE_LIMITS = {
    forms.DateField: ["2000-01-01", "2089-12-31"],
    forms.DecimalField: ["0.000001", "0.01", "100000000", "100000000000", "1e-999999", "0e999999999"],
}


@pytest.fixture
def visitors(demo):
    add_the_rest()
    everyone = parties()
    for visitor in everyone:
        # Made now, or the first example would take its token with it when it is undone.
        assert visitor.api
    return everyone


@pytest.fixture
def schema(db):
    document = json.loads(json.dumps(SchemaGenerator().get_schema(public=True), default=str))
    loaded = schemathesis.openapi.from_dict(document)
    loaded.app = get_wsgi_application()
    # As Django's own test client does, to keep the test's transaction open.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield loaded
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def actions():
    return {
        f"{each.model.slug}_{action.name}": (each, action)
        for each in RESOURCES.values()
        for action in each.actions
    }


def test_requests_made_from_the_openapi_document(visitors, schema, errors):
    statuses, by_id = [], actions()
    resources = {model.slug: resource for model, resource in RESOURCES.items()}

    def fuzz(operation):
        callers, key, usual = visitors, None, {}
        name = operation.definition.raw["operationId"]
        if name in by_id:
            resource, action = by_id[name]
            visitor, subject = someone_who_may(resource, action, visitors)
            callers, key = [visitor], subject and subject.key
            usual = inputs_for(action.form(actor=visitor.actor, subject=subject))
        elif resource := resources.get(name.removesuffix("_retrieve")):
            key = resource.model.objects.first().key

        @effort(quick=4)
        @given(
            case=st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode]),
            visitor=st.sampled_from(callers),
            random=st.randoms(),
        )
        def send(case, visitor, random):
            if key and random.random() < 0.9:
                case.path_parameters["key"] = key
            if isinstance(case.body, dict) and case.media_type == "application/json":
                case.body = usual | {
                    name: value for name, value in case.body.items() if random.random() < 0.4
                }
            token = visitor.api.defaults["HTTP_AUTHORIZATION"]
            with errors(visitor, case.method, case.path, case.path_parameters, case.query, case.body):
                statuses.append(case.call(headers={"Authorization": token}).status_code)

        send()

    for operation in sample((result.ok() for result in schema.get_all_operations()), one_in=16):
        fuzz(operation)
    print({status: statuses.count(status) for status in sorted(set(statuses))})
    assert {200, 400} <= set(statuses)
    assert max(statuses) < 500


def odd_values(field):
    if isinstance(field, RowsField):
        usual = row_for(field)
        return [[usual | {name: odd}] for name, cell in field.columns.items() for odd in odd_values(cell)]
    limits = next((values for kind, values in AT_THE_LIMITS.items() if isinstance(field, kind)), [])
    longest = ["字" * min(field.max_length or 5000, 5000)] if isinstance(field, forms.CharField) else []
    is_number = isinstance(field, forms.IntegerField)
    return [*(ODD_TEXT[:7] if is_number else ODD_TEXT[:3]), *limits, *longest]


def test_each_input_of_each_action_takes_odd_values(visitors, errors):
    statuses = []
    for resource, action in sample(actions().values(), one_in=16):
        visitor, subject = someone_who_may(resource, action, visitors)
        form = action.form(actor=visitor.actor, subject=subject)
        usual = inputs_for(form)
        uploads = {name for name, field in form.fields.items() if isinstance(field, forms.FileField)}
        url = f"/api/v1{subject.get_absolute_url() if subject else resource.url}{action.name}/"
        url = url.replace("/new/", "/")
        for name in (name for name in form.fields if name not in uploads):
            for odd in odd_values(form.fields[name]):
                inputs = usual | {name: odd}
                with errors(visitor, url, name, odd):
                    if files := {name: ContentFile(b"%PDF-1.4", "a.pdf") for name in uploads & usual.keys()}:
                        statuses.append(visitor.api.post(url, inputs | files).status_code)
                    else:
                        statuses.append(visitor.post(url, inputs).status_code)
    print({status: statuses.count(status) for status in sorted(set(statuses))})
    assert {200, 400} <= set(statuses)


def test_each_parameter_of_each_question_takes_odd_values(visitors, schema, errors):
    statuses, staff = [], visitors[0]
    questions = [
        (path, parameter["name"])
        for path, methods in schema.raw_schema["paths"].items()
        for parameter in methods.get("get", {}).get("parameters", ())
        if "{" not in path
    ]
    for path, name in sample(questions, one_in=24):
        for odd in ("a\x00b", "9" * 30, "1e999999", "2089-12-31"):
            with errors(path, name, odd):
                statuses.append(staff.get(path, **{name: odd}).status_code)
    inputs = [(name, usual, key) for name, usual in CALCULATIONS.items() for key in usual]
    for name, usual, key in sample(inputs, one_in=8):
        for odd in (*ODD_TEXT, None, [], 10**30):
            with errors(name, key, odd):
                statuses.append(staff.post(f"/api/v1/calc/{name}/", usual | {key: odd}).status_code)
    assert {200, 400} <= set(statuses)
