"""Exchange staff keep the register of brands, and of those who may deposit them."""

from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.products import ProductField
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, DayField
from warehouses.brands.models import Brand, Depositor, Listing, Standing, spelling

brands = Process(Brand)
depositors = Process(Depositor)
OFF_THE_LIST = (Standing.SUSPENDED, Standing.REMOVED)
FOR_BULLION = Who(
    Phrase("exchange staff, for a brand of bullion"),
    lambda actor, brand: (
        EXCHANGE.includes(actor, brand) and bool(rulebook_for(brand.product, actor.day).bullion)
    ),
)


class ListingForm(ActionForm):
    standing = forms.ChoiceField(label=_("Standing"), choices=Standing, initial=Standing.REGISTERED)
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    notice = forms.CharField(label=_("Notice"), max_length=120, required=False)


class BrandForm(ListingForm):
    field_order = ["product", "producer", "name"]

    product = ProductField()
    producer = forms.CharField(label=_("Producer"), max_length=120)
    name = forms.CharField(
        label=_("Brand"),
        max_length=60,
        required=False,
        help_text=_("Empty if the goods carry no brand name."),
    )


class DepositorForm(ActionForm):
    private = ("name", "id_ending")  # A brand's timeline is public.

    name = forms.CharField(label=_("Name"), max_length=60)
    id_ending = CodeField(label=_("Last four characters of the ID"), min_length=4, max_length=4)
    effective_from = DayField(label=_("Effective from"), initial=clock.today)


class LastDayForm(ActionForm):
    valid_through = DayField(label=_("Valid through"), initial=clock.today)


@brands.start(_("Add a brand"), done=_("Brand added"), by=EXCHANGE, form=BrandForm)
def register_brand(
    actor: Actor,
    *,
    product: str,
    producer: str,
    name: str = "",
    standing: str = Standing.REGISTERED,
    effective_from: date,
    notice: str = "",
) -> Brand:
    _require_list(product, standing, effective_from)
    brand, is_new = Brand.objects.get_or_create(
        product=product, spelling=spelling(producer, name), defaults={"producer": producer, "name": name}
    )
    if not is_new:
        raise Refusal(Phrase("%(brand)s is already in the register.", brand=brand), field="name")
    Listing.objects.create(brand=brand, standing=standing, effective_from=effective_from, notice=notice)
    return brand


@brands.action(
    _("Change its standing"),
    done=_("Standing changed"),
    by=EXCHANGE,
    form=ListingForm,
    help=_("Suspend, restore or strike off the brand from a day. Warrants already issued stay as they are."),
)
def set_standing(
    actor: Actor, brand: Brand, *, standing: str, effective_from: date, notice: str = ""
) -> None:
    _require_list(brand.product, standing, effective_from)
    Listing.objects.update_or_create(
        brand=brand, effective_from=effective_from, defaults={"standing": standing, "notice": notice}
    )


def _require_list(product: str, standing: str, day: date) -> None:
    book = rulebook_for(product, day)
    lists = {name for rule in book.goods.brands for name in rule.lists}
    if not lists:
        raise Refusal(Phrase("%(product)s has no list of brands.", product=product), field="product")
    if standing not in (*lists, *OFF_THE_LIST):
        message = Phrase("%(product)s has no list of this kind.", product=product)
        raise Refusal(message, field="standing", citation=book.cite(*book.goods.brands))


@brands.action(_("Register a depositor"), done=_("Depositor registered"), by=FOR_BULLION, form=DepositorForm)
def register_depositor(
    actor: Actor, brand: Brand, *, name: str, id_ending: str, effective_from: date
) -> Depositor:
    if brand.depositors.filter(name=name, id_ending=id_ending, valid_through=None).exists():
        raise Refusal(Phrase("%(name)s is already registered.", name=name), field="name")
    depositor = Depositor(brand=brand, name=name, id_ending=id_ending, effective_from=effective_from)
    return depositors.open(actor, depositor, _("Depositor registered"))


@depositors.action(
    _("End the registration"), name="end", done=_("Registration ended"), by=EXCHANGE, form=LastDayForm
)
def end_depositor(actor: Actor, depositor: Depositor, *, valid_through: date) -> None:
    depositor.valid_through = valid_through
