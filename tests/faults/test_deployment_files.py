"""The files in deploy/, the pinned versions and the manual agree with the server."""

import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from mortalis_schemas.limits import BODY_BYTES, LIMITS
from mortalis_service.settings import VARIABLES
from mortalis_service.web.server import KEEP_ALIVE_SECONDS, graceful_seconds
from tests.support import ROOT


def text(path):
    return (ROOT / path).read_text(encoding="utf-8")


def number(pattern, source):
    (found,) = re.findall(pattern, source)
    return int(found)


NGINX, UNIT = text("deploy/nginx/nginx.conf"), text("deploy/systemd/mortalis@.service")
DOCKERFILE, MANUAL = text("Dockerfile"), text("docs/deployment.md")
SERVICES = yaml.safe_load(text("deploy/compose.yaml"))["services"]
MANIFESTS = {
    manifest["kind"]: manifest
    for manifest in map(yaml.safe_load, map(text, (ROOT / "deploy/kubernetes").glob("*.yaml")))
}
POD = MANIFESTS["Deployment"]["spec"]["template"]
(CONTAINER,) = POD["spec"]["containers"]


def test_everything_outwaits_a_graceful_stop():
    pause = int(CONTAINER["lifecycle"]["preStop"]["exec"]["command"][-1])
    waits = [
        number(r"proxy_read_timeout (\d+)s", NGINX),
        number(r"worker_shutdown_timeout (\d+)s", NGINX),
        number(r"TimeoutStopSec=(\d+)", UNIT),
        POD["spec"]["terminationGracePeriodSeconds"] - pause,
        *(number(r"(\d+)s", service["stop_grace_period"]) for service in SERVICES.values()),
    ]
    assert min(waits) > graceful_seconds()
    assert f"{graceful_seconds()} seconds" in MANUAL


def test_nginx_takes_the_largest_body_in_memory_and_closes_idle_connections_first():
    assert number(r"client_max_body_size (\d+)m", NGINX) * 2**20 == BODY_BYTES.default
    assert number(r"client_body_buffer_size (\d+)m", NGINX) * 2**20 > BODY_BYTES.default
    assert number(r"keepalive_timeout (\d+)s", NGINX) < KEEP_ALIVE_SECONDS


def test_every_worker_has_the_memory_that_the_manual_asks_for():
    per_worker = number(r"\*\*(\d+) GiB a worker\*\*", MANUAL)
    replica, pod = SERVICES["replica-1"], CONTAINER["resources"]["limits"]
    assert replica["mem_limit"] == f"{replica['cpus'] * per_worker}g"
    assert pod["memory"] == f"{int(pod['cpu']) * per_worker}Gi"
    assert number(r"MemoryMax=(\d+)G", UNIT) == number(r"CPUQuota=(\d+)00%", UNIT) * per_worker


def test_ports_names_and_labels_meet():
    port = number(r'"--port", "(\d+)"', DOCKERFILE)
    listed = re.findall(r"^server (\S+)", text("deploy/nginx/replicas.compose.conf"), re.MULTILINE)
    assert listed == [f"{name}:{port}" for name in SERVICES if name != "nginx"]
    assert SERVICES["nginx"]["ports"][0].endswith(f":{number(r'listen ([0-9]+);', NGINX)}")
    assert CONTAINER["ports"] == [{"name": "http", "containerPort": port}]
    assert POD["spec"]["securityContext"]["runAsUser"] == number(r"USER (\d+)", DOCKERFILE)
    labels = POD["metadata"]["labels"]
    assert MANIFESTS["Service"]["spec"]["selector"] == labels
    assert MANIFESTS["PodDisruptionBudget"]["spec"]["selector"]["matchLabels"] == labels
    scaled = MANIFESTS["HorizontalPodAutoscaler"]["spec"]["scaleTargetRef"]["name"]
    assert scaled == MANIFESTS["Deployment"]["metadata"]["name"]


@pytest.mark.parametrize("probe", ["startupProbe", "readinessProbe", "livenessProbe"])
def test_probes_ask_a_route_that_answers(web, probe):
    assert web.get(CONTAINER[probe]["httpGet"]["path"]).json["status"] == "ok"


def test_the_manual_lists_every_variable_and_default_and_no_file_names_another():
    rows = dict(re.findall(r"^\| `(MORTALIS_\w+)` \| ([^|]*?) \|", MANUAL, re.MULTILINE))
    assert rows.keys() == set(VARIABLES)
    for limit in LIMITS:
        assert rows[limit.variable] == str(limit.default)
    files = [text(path) for path in (ROOT / "deploy").rglob("[!.]*") if path.is_file()]
    assert set(re.findall(r"MORTALIS_\w+", "".join([*files, MANUAL]))) <= set(VARIABLES)


def test_constraints_pin_every_declared_dependency_within_its_bounds():
    lines = [line for line in text("constraints.txt").splitlines() if not line.startswith("#")]
    pins = dict(line.split("==") for line in lines)
    for declared in tomllib.loads(text("pyproject.toml"))["project"]["dependencies"]:
        requirement = Requirement(declared)
        if requirement.marker is None or requirement.marker.evaluate():
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier, declared
