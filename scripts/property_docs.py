"""An extension for mkdocs, which reads sources and so misses the docstrings made at run time."""

from __future__ import annotations

from typing import Any

import griffe


class MadeProperties(griffe.Extension):
    """Shows ``p = _property(...)`` as a property, with its meaning and its unit."""

    def on_attribute_instance(self, *, attr: griffe.Attribute, **_: Any) -> None:
        if str(attr.value).startswith(("_property(", "_overall(")):
            text = griffe.dynamic_import(attr.path).__doc__
            attr.value, attr.docstring = None, griffe.Docstring(text, parent=attr)
        elif attr.labels == {"instance-attribute"}:
            attr.value = None  # what __init__ assigns is no default
