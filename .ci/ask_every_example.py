"""Start the given `mortalis` command, and ask it every method's example through the client."""

import os
import socket
import subprocess
import sys
import time
import warnings

import requests

from mortalis_client import Client

os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1"
warnings.simplefilter("ignore")

with socket.socket() as probe:
    probe.bind(("127.0.0.1", 0))
    port = probe.getsockname()[1]
url = f"http://127.0.0.1:{port}"
command = [sys.argv[1], "serve", "--port", str(port), "--workers", "1"]

with subprocess.Popen(command, stderr=subprocess.DEVNULL) as server:
    try:
        for _ in range(600):
            try:
                methods = requests.get(f"{url}/methods", timeout=30).json()["methods"]
                break
            except requests.ConnectionError:
                time.sleep(0.1)
        else:
            sys.exit("The service did not start.")
        with Client(url) as client:
            for method in methods:
                name = method["path"][1:].replace("/", "_").replace("-", "_")
                getattr(client, name)(**method["example"])
        for page in ("/", "/docs", "/openapi.json"):
            requests.get(url + page, timeout=60).raise_for_status()
        for form in ("csv", "xlsx", "svg", "html"):
            first = methods[0]
            address = f"{url}{first['path']}?format={form}"
            requests.post(address, json=first["example"], timeout=60).raise_for_status()
        print(f"  answered all {len(methods)} examples")
    finally:
        server.terminate()
