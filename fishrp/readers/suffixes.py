"""The formats that are known by a file's name. Their readers are large, and are imported only when needed."""

R_SUFFIXES = (".rdata", ".rda", ".rds")


def is_r_data(name: str) -> bool:
    return name.lower().endswith(R_SUFFIXES)


def is_model_output(name: str) -> bool:
    return name.lower().removesuffix(".gz").endswith((".sso", ".rdat"))
