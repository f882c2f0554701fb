"""What every self-contained page is made with."""

import base64

import jinja2

from chipcal.notices import notice_line


def template(package: str, name: str) -> jinja2.Template:
    """Return one of a package's templates. It escapes every text that it is given."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["notice_line"] = notice_line
    return environment.get_template(name)


def data_address(kind: str, content: bytes) -> str:
    """Return an image, such as a "png", as an address that holds it."""
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
