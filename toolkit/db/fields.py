"""Model fields for exact numbers, stored phrases and secrets."""

from base64 import urlsafe_b64encode
from decimal import Decimal
from typing import Any

from cryptography.fernet import Fernet, MultiFernet
from django.conf import settings
from django.db import models
from django.utils.crypto import salted_hmac

from rulebook.text import Phrase, plain
from rulebook.working import Citation, Working


class ExactField(models.Field[Any, Any]):
    """A Decimal kept as a whole number of its smallest unit, because SQLite sums decimals as floats."""

    places: int
    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> int | None:
        if value is None:
            return None
        units = Decimal(value).scaleb(self.places)
        if units != units.to_integral_value():
            raise ValueError(f"{self} keeps {self.places} decimal places and will not round {value}")
        return int(units)

    def from_db_value(self, value: Any, *_: object) -> Decimal | None:
        return None if value is None else Decimal(value).scaleb(-self.places)


class MoneyField(ExactField):
    """CNY, in fen."""

    places = 2


class QuantityField(ExactField):
    """Millionths of the product's unit: grams of a tonne, micrograms of a gram."""

    places = 6
    has_unit = True
    """Whether it is shown with its record's `unit`."""

    def from_db_value(self, value: Any, *_: object) -> Decimal | None:
        quantity = super().from_db_value(value)
        return None if quantity is None else Decimal(plain(quantity))


class FigureField(QuantityField):
    """As exact, but in a unit that its label names, whatever the product's."""

    has_unit = False


class StoredField(models.JSONField[Any, Any]):
    stores: Any

    def get_prep_value(self, value: Any) -> Any:
        return value.to_json() if isinstance(value, self.stores) else value

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        return self.to_python(super().from_db_value(value, expression, connection))

    def to_python(self, value: Any) -> Any:
        return self.stores.from_json(value) if isinstance(value, dict) else value

    def value_to_string(self, obj: models.Model) -> Any:
        return self.get_prep_value(self.value_from_object(obj))


class PhraseField(StoredField):
    stores = Phrase


class WorkingField(StoredField):
    stores = Working


class CitationField(StoredField):
    stores = Citation


class SecretField(models.TextField[str, str]):
    """Text that is encrypted in the database and left out of history."""

    @staticmethod
    def cipher() -> MultiFernet:
        secrets = [settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS]
        keys = (salted_hmac("secret field", "", secret, algorithm="sha256").digest() for secret in secrets)
        return MultiFernet([Fernet(urlsafe_b64encode(key)) for key in keys])

    def get_prep_value(self, value: Any) -> Any:
        return value and self.cipher().encrypt(value.encode()).decode()

    def from_db_value(self, value: Any, *_: object) -> Any:
        return value and self.cipher().decrypt(value).decode()
