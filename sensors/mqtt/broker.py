"""Where a broker is and how to log in. Only the place of the password is held, so it cannot reach a log or a dump."""

import os
import ssl
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator, model_validator

from sensors.errors import InputError

_PORTS = {"mqtt": 1883, "mqtts": 8883}
_VARIABLE_PREFIX = "KEELWATCH_MQTT_"
_FILES = ("password_file", "ca_file", "certificate_file", "key_file")


class BrokerSettings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)

    url: str = "mqtt://127.0.0.1:1883"
    username: str | None = None
    password_file: Path | None = None
    password_env: str | None = None
    ca_file: Path | None = None
    certificate_file: Path | None = None
    key_file: Path | None = None

    @field_validator("url")
    @classmethod
    def _url_is_sound(cls, url: str) -> str:
        return _full_url(url)

    @field_validator(*_FILES)
    @classmethod
    def _beside_the_settings(cls, path: Path | None, info: ValidationInfo) -> Path | None:
        return path and Path((info.context or {}).get("folder", "")) / os.path.expanduser(path)  # noqa: PTH111

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if self.password_file and self.password_env:
            raise ValueError("give password_file or password_env, not both")
        if self.key_file and not self.certificate_file:
            raise ValueError("key_file needs certificate_file")
        if not self.tls and (self.ca_file or self.certificate_file):
            raise ValueError("certificates are named but the url is not encrypted: begin it with mqtts://")
        return self

    @classmethod
    def from_url(cls, url: str) -> Self:
        """The broker named on a command line, with the login and certificates that the environment gives."""
        try:
            return cls(url=_full_url(url)).with_environment()
        except ValueError as error:
            raise InputError(f"Broker: {error}.") from None

    def with_environment(self) -> Self:
        """Fills what is not set from the KEELWATCH_MQTT_* variables."""
        found: dict[str, str | Path] = {}
        for name in ("username", *(_FILES if self.tls else ["password_file"])):
            if getattr(self, name) is None and (value := os.environ.get(_VARIABLE_PREFIX + name.upper())):
                found[name] = value if name == "username" else Path(value)
        if self.password_env:
            found.pop("password_file", None)
        elif not self.password_file and "password_file" not in found and os.environ.get(f"{_VARIABLE_PREFIX}PASSWORD"):
            found["password_env"] = f"{_VARIABLE_PREFIX}PASSWORD"
        return self.model_copy(update=found)

    @property
    def tls(self) -> bool:
        return self.url.startswith("mqtts:")

    @property
    def host(self) -> str:
        return urlsplit(self.url).hostname or ""

    @property
    def port(self) -> int:
        return urlsplit(self.url).port or 0

    def check(self) -> None:
        """Raises InputError if the password or a certificate cannot be read."""
        if self.read_password() is not None and self.username is None:
            raise InputError(f"The password for {self.url} needs a username (or {_VARIABLE_PREFIX}USERNAME).")
        self.tls_context()

    def read_password(self) -> str | None:
        if self.password_env:
            if self.password_env not in os.environ:
                raise InputError(f"The password for {self.url} should be in ${self.password_env}, which is not set.")
            return os.environ[self.password_env]
        if self.password_file is None:
            return None
        try:
            return self.password_file.read_text("utf-8-sig").rstrip("\r\n")
        except OSError as error:
            raise InputError(f"{self.password_file}: cannot read the broker's password: {error.strerror}.") from None
        except UnicodeError:
            raise InputError(f"{self.password_file}: save the broker's password as UTF-8 text.") from None

    def tls_context(self) -> ssl.SSLContext | None:
        """Verifies the broker's certificate and name against `ca_file`, or else the system's authorities."""
        if not self.tls:
            return None
        try:
            context = ssl.create_default_context(cafile=self.ca_file)
        except OSError as error:
            raise InputError(f"{self.ca_file}: cannot read a PEM certificate: {error.strerror}.") from None
        if self.certificate_file:
            try:
                # With no password given, OpenSSL would stop and ask on the terminal.
                context.load_cert_chain(self.certificate_file, self.key_file, password="")
            except OSError as error:
                raise InputError(
                    f"{self.certificate_file}: cannot load this certificate with the key in "
                    f"{self.key_file or 'the same file'}: {error.strerror}. Both must be PEM, without a passphrase."
                ) from None
        return context


def _full_url(url: str) -> str:
    if "@" in url:
        raise ValueError(
            "a login does not belong in the URL, where others can see it; "
            f"set {_VARIABLE_PREFIX}USERNAME and {_VARIABLE_PREFIX}PASSWORD, or username and password_file"
        )
    url = url.strip()
    wrong = ValueError(f"{url!r} should be mqtt://HOST:PORT or mqtts://HOST:PORT, with a port from 1 to 65535")
    try:
        parts = urlsplit(url if "://" in url else f"mqtt://{url}")
        host, port = parts.hostname or "", parts.port
        host.encode("idna")
    except ValueError:
        raise wrong from None
    if parts.scheme not in _PORTS or not host or " " in host or port == 0 or parts.path.strip("/") or parts.query:
        raise wrong
    return f"{parts.scheme}://{f'[{host}]' if ':' in host else host}:{port or _PORTS[parts.scheme]}"
