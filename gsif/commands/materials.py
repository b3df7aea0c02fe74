"""`gsif materials`."""

from gsif.commands._terminal import show


def materials() -> None:
    """List the material library, with its sources."""
    from gsif.io.files import user_folder
    from gsif.results.report import Report
    from gsif.workflows.materials import materials as listed

    table = listed()
    constants = table.select(*(name for name in table.columns if name not in ("about", "source")))
    notes = [f"{row['name']}: {row['about']} {row['source']}".strip() for row in table.rows]
    own = user_folder("materials") / "NAME.toml"
    notes.append(f"\nTo add your own, save a [material] table as {own}")
    show(Report("Materials", {"materials": constants}, notes=notes))
