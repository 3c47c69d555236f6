"""How we read the rulebooks where they are unclear or silent. The exchange has confirmed none of these."""

from rulebook.text import Phrase

READINGS: dict[str, Phrase] = {
    "R1": Phrase(
        "Working days are the days on which the exchange trades, so a weekend worked in lieu of a holiday "
        "does not count. A setting puts deadlines on the state calendar; delivery days never follow it."
    ),
    "R2": Phrase(
        "A period starts the day after its event and includes its last day. One in months ends on the "
        "matching day, or with the month if that is shorter. It may end on a holiday unless the text moves "
        "it. A setting makes the event's own day the first, for validity and intake. Days are Shanghai days."
    ),
    "R3": Phrase(
        "A span of consecutive days counts both its ends, so 1 to 10 March is ten days. A thing due by a "
        "given day of the month may still be done on that day."
    ),
    "R4": Phrase(
        "Goods valid until the second year's last delivery month last to the end of the final month for "
        "which the product has a contract in the following year."
    ),
    "R5": Phrase(
        "A bitumen factory warrant issued after the September cutoff lasts until October of the next year. "
        "One issued on the cutoff day itself still ends that October."
    ),
    "R6": Phrase(
        "When its inspection certificate runs out, a natural rubber warrant stays alive, but must pass a new "
        "inspection before it is delivered."
    ),
    "R7": Phrase(
        "Where a rulebook sets no terms for inbound declarations, no deposit is taken and an approval lasts "
        "15 days, unless the exchange sets terms of its own."
    ),
    "R8": Phrase(
        "Goods shipped on a day count first against that day's plan, next against arrears from the oldest, "
        "and last against days to come. Lateness is the number of days from the due day to the day of "
        "collection, or to the day just ended for goods still waiting."
    ),
    "R9": Phrase(
        "An owner who attends on the pickup day puts each day's shortfall on the factory, except on days "
        "recorded as not its fault; an owner who does not bears them all. Blame is fixed by the due day. Any "
        "shipment shows attendance, and an early one counts for the pickup day. An agreed new plan brings a "
        "new pickup day and leaves earlier charges standing. Blame can be contested, and moved by a ruling."
    ),
    "R10": Phrase(
        "Goods delayed by the factory earn compensation when they ship inside the window. If they were due "
        "inside it and are still unshipped as it closes, the owner may terminate them instead; anything else "
        "is for the two sides to settle. Termination can be lodged on any day of the window, whoever is "
        "blamed at the time. It takes effect as the window closes, unless the pickup has lapsed, and covers "
        "whatever is in the end found to be the factory's fault. A bitumen factory has started once it ships "
        "the plan's first daily quantity in one day of the window; it then compensates all goods that miss "
        "their day."
    ),
    "R11": Phrase(
        "When a stainless steel pickup lapses, the flat fee is owed but the warrants are not cancelled. They "
        "stay locked until both sides file an agreement."
    ),
    "R12": Phrase(
        "Each shipment is made against named warrants. A warrant shipped to within its over-short limit is "
        "cancelled that day and counts at its standard weight, so a lawful difference is never a shortfall. "
        "A day's loads are taken together, so such a warrant still takes further loads that day, up to its "
        "upper limit. "
        "Scale difference is tested on each warrant, and for gold and silver on each bar."
    ),
    "R13": Phrase(
        "Bitumen's loss is one thousandth of the warrant quantity, added to what must come in and taken off "
        "what must go out; the over-short limit is tested before it. Where no over-short price is named, we "
        "use the nearest month's settlement on the trading day before the movement ends."
    ),
    "R14": Phrase(
        "A late invoice is charged for all its days at the one rate that its whole delay falls under. Cast "
        "aluminium alloy's rates are per mille, although its June 2025 text prints percent."
    ),
    "R15": Phrase(
        "Each charge, and each price we derive, is rounded once to the fen, halves upward; a published price "
        "prevails. Price bands round inward to a tick, and percentage limits down to a lot. Shares go by "
        "largest remainder, the earlier entry winning a tie."
    ),
    "R16": Phrase(
        "The August 2025 texts show old and new wording of an undated amendment side by side. We take the "
        "hedging window to open in the third month before delivery (the fourth for fuel oil), the first of "
        "two printed limits for alumina and natural rubber, and 150 lots for rubber's second stage. The fuel "
        "oil window and those limits are marked unconfirmed."
    ),
    "R17": Phrase(
        "Each event follows the rulebook in force on its day, but a pickup stays under the one in force when "
        "it was agreed. Days before the earliest text we hold follow that text."
    ),
    "R18": Phrase(
        "On expiry a warrant's goods become spot goods. A pickup already applied for continues on its terms, "
        "though the warrant can no longer be delivered or transferred. A pledge or freeze stays on the "
        "goods, and whoever holds it is notified."
    ),
    "R19": Phrase(
        "Steps that the product rulebooks leave out follow public accounts of the exchange's general rules. "
        "A warrant is applied for, approved, issued and accepted. A transfer is offered, accepted, reviewed "
        "by the facility and released. Collection needs the password and an identity document. Storage is "
        "charged daily, to the seller until delivery ends."
    ),
    "R20": Phrase(
        "Whole warrants are allocated in order of intention, from the nearest facility; those too old for "
        "the next contract are spread pro rata. A side that defaults pays the other 20%%, and when both do, "
        "each is fined 5%%. EFP closes two trading days before the last trading day."
    ),
    "R21": Phrase(
        "A natural person does not deliver, and must be out of a contract when the fifth trading day before "
        "its last one closes. Nor does a party that cannot issue or accept the VAT invoice, except in gold, "
        "whose rulebook uses ordinary invoices. What they still hold at expiry is closed out with no goods "
        "moving, as are anyone's lots short of a whole warrant, and the holder is in default as R20 "
        "describes."
    ),
    "R22": Phrase(
        "An application that the factory does not answer stays open and keeps its turn, even past the "
        "warrant's expiry. After the last day for an answer, the exchange can confirm the plan or set a "
        "different one."
    ),
    "R23": Phrase(
        "Until the time for objections is over, the owner can dispute a shipment's day, its weight, or that "
        "it took place. That time runs from the last shipment, from its recording or correction, or from the "
        "pickup's end, whichever comes last. A last day that has been shown is never moved to a day already "
        "gone."
    ),
    "R24": Phrase(
        "A freeze can be placed on a warrant whatever else claims it, and stops both title and goods from "
        "moving. A pledge or margin continues beneath it, and further orders wait their turn. An open "
        "transfer, EFP or outbound is suspended and can be called off, and a tender is withdrawn. A pickup "
        "halts, keeps what has accrued, and is planned anew afterwards."
    ),
    "R25": Phrase(
        "A factory still owes the goods of a warrant that has expired. The debt is ended by a negotiated "
        "pickup or a filed agreement, and the exchange can impose either once both sides have been heard. "
        "Where warrants must be cancelled by a set day, pickup starts by that day, or as soon after as the "
        "notice rule permits."
    ),
    "R26": Phrase(
        "Where a member and its client are on opposite sides of a matter, the member cannot act for that "
        "client in it."
    ),
}
