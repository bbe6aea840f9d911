"""The [output] table."""

from pydantic import Field

from axlelife.input.schema.base import Table


class Output(Table):
    fields: bool = Field(default=True, description="Whether to write the VTU files for ParaView.")
    report: bool = Field(default=True, description="Whether to write report.html.")
