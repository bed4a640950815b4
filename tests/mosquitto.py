"""A real Mosquitto on a private port, with its certificates and clients."""

import ipaddress
import json
import os
import pwd
import shutil
import signal
import socket
import subprocess
import threading
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import paho.mqtt.client as paho
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from keelwatch.tests.support import PATIENCE_S, free_port, wait_for


class Certificates:
    """A private authority in `folder`. `cert_file` and `key_file` are a server's, for this computer."""

    def __init__(self, folder):
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self._key = ec.generate_private_key(ec.SECP256R1())
        usage = x509.KeyUsage(*[False] * 5, True, True, False, False)
        self.ca_file = self._write("ca", self._key, x509.BasicConstraints(True, None), usage)
        self.cert_file, self.key_file = self.issue("server")

    def issue(self, name):
        """The certificate and key files of a server or a client."""
        key = ec.generate_private_key(ec.SECP256R1())
        key_file = self._folder / f"{name}.key"
        pem, pkcs8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
        key_file.write_bytes(key.private_bytes(pem, pkcs8, serialization.NoEncryption()))
        hosts = [x509.DNSName("localhost"), x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]
        return self._write(name, key, x509.SubjectAlternativeName(hosts)), key_file

    def _write(self, name, key, *extensions):
        now = datetime.now(UTC)
        builder = x509.CertificateBuilder(
            issuer_name=x509.Name.from_rfc4514_string("CN=ca"),
            subject_name=x509.Name.from_rfc4514_string(f"CN={name}"),
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=now - timedelta(days=1),
            not_valid_after=now + timedelta(days=30),
        )
        for extension in (
            x509.SubjectKeyIdentifier.from_public_key(key.public_key()),
            x509.AuthorityKeyIdentifier.from_issuer_public_key(self._key.public_key()),
            *extensions,
        ):
            builder = builder.add_extension(extension, isinstance(extension, x509.BasicConstraints))
        path = self._folder / f"{name}.crt"
        path.write_bytes(builder.sign(self._key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM))
        return path


class Mosquitto:
    """`with Mosquitto(folder) as broker`. `logins` maps names to passwords; without it, anyone may enter."""

    def __init__(self, folder, tls=False, logins=None, settings=""):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.port = free_port()
        self.url = f"{'mqtts' if tls else 'mqtt'}://127.0.0.1:{self.port}"
        self.certificates = Certificates(folder) if tls else None
        self.logins = logins or {}
        self.config_file = folder / "mosquitto.conf"
        self.password_file = folder / "passwords"
        self._process = None
        self._clients = []

        lines = [f"listener {self.port} 127.0.0.1", settings]
        if tls:
            lines += [f"cafile {self.certificates.ca_file}", f"certfile {self.certificates.cert_file}"]
            lines += [f"keyfile {self.certificates.key_file}"]
        if logins:
            self.password_file.write_text("".join(f"{name}:{word}\n" for name, word in logins.items()))
            subprocess.run(["mosquitto_passwd", "-U", self.password_file], check=True, capture_output=True)
        lines.append(f"password_file {self.password_file}" if logins else "allow_anonymous true")
        self.configure("\n".join(lines))

    def configure(self, text):
        # Started by root, Mosquitto would otherwise become a user who cannot read the test's folder.
        self.config_file.write_text(f"user {pwd.getpwuid(os.geteuid()).pw_name}\n{text}\n")

    def start(self):
        program = shutil.which("mosquitto") or "/usr/sbin/mosquitto"
        with (self.folder / "mosquitto.log").open("a") as log:
            self._process = subprocess.Popen([program, "-c", self.config_file], stdout=log, stderr=log)
        wait_for(self._is_listening)

    def kill(self):
        self._process.kill()
        self._process.wait()

    def reload(self):
        self._process.send_signal(signal.SIGHUP)

    def client(self, *topics, name=None, **options):
        """A connected Client, which ends with the broker. It logs in as `name`, or as the first login."""
        name = name or next(iter(self.logins), None)
        self._clients.append(Client(self, topics, name, **options))
        return self._clients[-1]

    def _is_listening(self):
        assert self._process.poll() is None, (self.folder / "mosquitto.log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        for client in self._clients:
            client.close()
        self.kill()


class Message(NamedTuple):
    topic: str
    payload: bytes
    retained: bool


class Client:
    """Publishes, and keeps what it hears. It comes back by itself after the broker does."""

    def __init__(self, broker, topics, name, client_id="", certificate=(None, None)):
        self.messages = []
        self._ready = threading.Event()
        self._paho = client = paho.Client(paho.CallbackAPIVersion.VERSION2, client_id)
        if broker.certificates:
            client.tls_set(broker.certificates.ca_file, *certificate)
        if name:
            client.username_pw_set(name, broker.logins[name])
        client.on_connect = lambda *_: client.subscribe([(topic, 1) for topic in topics or ["nothing"]])
        client.on_subscribe = lambda *_: self._ready.set()
        client.on_message = lambda _, __, m: self.messages.append(Message(m.topic, m.payload, m.retain))
        client.reconnect_delay_set(1, 1)
        client.connect("127.0.0.1", broker.port)
        client.loop_start()
        assert self._ready.wait(PATIENCE_S), "the broker did not let the client in"

    def publish(self, topic, payload, retain=False, wait=True):
        """Sends bytes as they are, and anything else as JSON. It waits for the broker's answer."""
        payload = payload if isinstance(payload, bytes) else json.dumps(payload)
        sending = self._paho.publish(topic, payload, qos=1, retain=retain)
        if wait:
            sending.wait_for_publish(PATIENCE_S)

    def heard(self, ending):
        """The decoded payloads so far of the topics that end so, such as "status"."""
        return [json.loads(m.payload) for m in list(self.messages) if m.topic.endswith(f"/{ending}")]

    def records(self):
        return [record for batch in self.heard("records") for record in batch]

    def close(self):
        self._paho.disconnect()
        self._paho.loop_stop()
