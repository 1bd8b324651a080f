"""A column that lists the jobs to come later, turned into one of "after"."""

from flowshop.formats.meaning.columns import with_role
from flowshop.formats.meaning.survey import Survey
from flowshop.formats.reading import Remarks
from flowshop.formats.spelling.names import Directory, read_name, spell_names
from flowshop.model.errors import InputError


def turn_successors(found: Survey, remarks: Remarks) -> None:
    for field in with_role(found.fields, "ignore"):
        if field.meaning != "before" or field.chosen or field.is_dated:
            continue
        names = [read_name(text) for text in found.names or map(str, range(1, found.height + 1))]
        directory = Directory(set(names), "job")
        earlier: dict[str, dict[str, None]] = {}
        for row, (name, text) in enumerate(zip(names, field.cells, strict=True)):
            try:
                for later in directory.find_all(text):
                    earlier.setdefault(later, {})[name] = None
            except InputError as error:
                raise found.place(row, field).error(error, field.title) from None
        field.cells = [spell_names(earlier.pop(name, ())) for name in names]
        field.role = "after"
        remarks.notes.append(f"The jobs under {field.label} are taken to come after their row's.")
