"""The reports that there are, and the kinds of file that each can be."""

FORMATS = {
    "records": (".jsonl", ".csv", ".pdf"),
    "alerts": (".csv", ".pdf"),
    "doors": (".csv", ".pdf"),
    "discharges": (".csv", ".pdf"),
    "oil-record-book": (".csv", ".pdf"),
}
