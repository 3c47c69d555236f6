"""From the sheets as they were read to one table, in which every row says all that holds for it."""

from collections.abc import Sequence
from dataclasses import replace

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files import facts, vocabulary
from toolkit.files.account import Kind, Remark
from toolkit.files.accounting import Accountant
from toolkit.files.body import Body
from toolkit.files.carrying import carry_down
from toolkit.files.cells import shown
from toolkit.files.columns import Carry, Column
from toolkit.files.faults import Faults
from toolkit.files.fields import blank_but_required
from toolkit.files.layout import lay_out
from toolkit.files.limits import MAX_PROBLEMS
from toolkit.files.marks import Mark
from toolkit.files.places import Numbering, letter, on_sheet, ranges
from toolkit.files.refusals import capped
from toolkit.files.repeated_sheets import refuse_copies, refuse_pivots
from toolkit.files.sheets import Chosen
from toolkit.files.spellings import spelling
from toolkit.files.table import Part, Row, Table
from toolkit.files.totals import check_totals

_OF_OUR_OWN_LIST = frozenset(map(spelling, vocabulary.OF_OUR_OWN_LIST))


class Assembly:
    def __init__(self, chosen: Sequence[Chosen], accountant: Accountant) -> None:
        self.accountant, self.faults = accountant, Faults()
        self.columns: Sequence[Column] = chosen[0].header.meanings.columns
        self.table = Table(account=accountant.account)
        self.parts = self._read(chosen)
        self.bodies = [body for part in self.parts for body in part]
        self.fields = [field for body in self.bodies for layout in body.layouts for field in layout.fields]
        self.table.headers = {field.column.key: field.header for field in reversed(self.fields)}
        self.of_titles: list[Problem] = []

    def _read(self, chosen: Sequence[Chosen]) -> list[list[Body]]:
        parts: list[list[Body]] = []
        units: dict[str, str] = {}
        for order, one in enumerate(chosen):
            last = parts[-1][-1] if parts else None
            if last and not one.has_own_header:
                layout = replace(last.layout, start=0)
            else:
                layout = lay_out(one.sheet, one.header, units)
            units |= layout.units
            title, last_line = self.accountant.title_of(one.sheet), one.sheet.lines[-1][0]
            numbering = Numbering.after(last.end if last else 0, title, order, last_line)
            body = Body(one.sheet, numbering, layout, self.accountant, self.faults)
            parts += [] if one.continues else [[]]
            parts[-1].append(body)
        return parts

    def finish(self) -> Table:
        table = self.table
        refuse_copies(self.bodies)
        refuse_pivots(self.bodies, self.columns, table.headers)
        rows = [row for part in self.parts for row in self._complete(part)]
        table.keys = tuple(column.key for column in self.columns if column.key in table.headers)
        self._require_cells(rows)
        self._say_what_was_carried()
        unread = table.unread = self.faults.unread
        table.rows = [row for row in rows if row.number not in unread]
        table.rejected = [row for row in rows if row.number in unread]
        table.assumed_units = {one.column.key: one.assumed_unit for one in self.fields if one.assumed_unit}
        table.skipped = sum(body.skipped for body in self.bodies)
        totals = [total for body in self.bodies for total in body.around.totals]
        checked = check_totals(totals, [one for body in self.bodies for one in body.placed])
        table.totals = checked.stated
        for remark in checked.remarks[:MAX_PROBLEMS]:
            self.accountant.add(remark)
        order = {column.key: index for index, column in enumerate(self.columns)}
        problems = sorted(self.faults.problems, key=lambda problem: order.get(problem.field or "", 0))
        # With cells left out, every total would disagree and hide the real problem.
        table.problems = capped([*self.of_titles, *(problems or checked.problems)])
        return table

    def _complete(self, part: Sequence[Body]) -> list[Row]:
        rows = sorted((one.row for body in part for one in body.placed), key=lambda row: row.number)
        is_our_own = not _OF_OUR_OWN_LIST.isdisjoint(part[0].layouts[0].header.words)
        present = [column for column in self.columns if column.key in self.table.headers]
        carried, left = carry_down(
            rows, present, self.faults.unread, self._carrying_fault, blanks=not is_our_own
        )
        for key, numbers in carried.items():
            self.table.carried.setdefault(key, []).extend(numbers)
        for key, numbers in left.items():
            message = Phrase(
                "“%(column)s” is blank in rows %(rows)s, and was left so. "
                "If the value above holds, write 同上.",
                column=self.table.headers[key],
                rows=ranges(numbers),
            )
            self.accountant.add(Remark(Kind.LEFT_BLANK, message, about=key))
        self._give_facts(part)
        self._say_how_numbered(part)
        self.table.parts.append(Part(shown(part[0].sheet.name), part[0].numbering.base + 1, part[-1].end))
        return rows

    def _carrying_fault(self, row: Row, key: str, reason: Phrase) -> None:
        message = Phrase("%(column)s: %(message)s", column=self.table.headers[key], message=reason)
        self.faults.add(row, key, Problem(message, key, row=row.number))

    def _give_facts(self, part: Sequence[Body]) -> None:
        """The sheets of a part count as one long sheet."""
        rows = sorted(
            ((body.numbering.base + one.at[1], one) for body in part for one in body.placed),
            key=lambda one: one[0],
        )
        by_key: dict[str, list[facts.Statement]] = {}
        for body in part:
            for one in sorted(body.around.statements, key=lambda one: one.line):
                by_key.setdefault(one.fact.key, []).append(replace(one, line=body.numbering.base + one.line))
        for key, statements in by_key.items():
            for statement, covered in facts.covered(statements, rows):
                fact = statement.fact
                sound = [row for row in covered if key not in self.faults.unread.get(row.number, ())]
                if not facts.fill(statement, sound):
                    self._say_overridden(statement, covered)
                elif statement.fault:
                    self.of_titles.append(facts.problem_of(statement))
                else:
                    self.table.account.facts.append(fact)
                    self.table.headers.setdefault(key, fact.label)

    def _say_overridden(self, statement: facts.Statement, rows: Sequence[Row]) -> None:
        fact = statement.fact
        names = {"place": fact.place, "label": fact.label, "value": fact.value}
        if statement.fault or not rows or any(row[fact.key] == fact.value for row in rows):
            message = Phrase("%(place)s was not needed: “%(label)s: %(value)s”.", **names)
            self.accountant.add(Remark(Kind.TEXT, message, fact.place, about="" if rows else str(fact.value)))
        else:
            message = Phrase(
                "%(place)s gives “%(label)s: %(value)s”, but the rows say “%(other)s”. The rows were read.",
                other=shown(rows[0][fact.key]),
                **names,
            )
            self.accountant.remark(Kind.UNCHECKED, message, fact.place)

    def _say_how_numbered(self, part: Sequence[Body]) -> None:
        for body in part:
            for block in sorted({one.block for one in body.placed}):
                if offset := body.numbering.offset(block):
                    strip = next(one.strips[block] for one in body.layouts if len(one.strips) > block)
                    message = Phrase(
                        "The rows at %(place)s were read too. Here they are numbered from %(first)s.",
                        place=on_sheet(
                            body.numbering.title, f"{letter(strip.own.start)}:{letter(strip.own.stop - 1)}"
                        ),
                        first=offset + 1,
                    )
                    self.accountant.remark(Kind.NUMBERED_ON, message)

    def _require_cells(self, rows: Sequence[Row]) -> None:
        """Also replaces the marks that are left, now that nothing more will be filled in."""
        for column in self.columns:
            key, above = column.key, None
            if key not in self.table.headers and not column.required:
                continue
            is_needed = column.required and not column.allow_blank
            for row in rows:
                value = row.values.get(key)
                if value is Mark.NOTHING:
                    value = row.values[key] = None
                elif value is not None:
                    above = value
                if value is None and is_needed:
                    self.faults.add(row, key, self._blank(column, row, above))

    def _blank(self, column: Column, row: Row, above: object) -> Problem:
        header = self.table.headers.get(column.key, column.label)
        if above is None or column.carry is Carry.NEVER:
            return blank_but_required(column.key, header, row.number)
        message = Phrase(
            "%(column)s is blank, but is required. It may have been forgotten, or be “%(above)s” as above. "
            "Write it, or 同上.",
            column=header,
            above=shown(above),
        )
        return Problem(message, column.key, row=row.number)

    def _say_what_was_carried(self) -> None:
        for key, numbers in self.table.carried.items():
            message = Phrase(
                "“%(column)s” is blank in rows %(rows)s, which were given the value above them.",
                column=self.table.headers[key],
                rows=ranges(numbers),
            )
            self.accountant.remark(Kind.CARRIED, message)
