"""The [output] table."""

from pydantic import Field

from axlelife.input.schema.base import InputTable


class Output(InputTable):
    fields: bool = Field(default=True, description="Whether to write the VTU files for ParaView.")
    report: bool = Field(default=True, description="Whether to write report.html.")
