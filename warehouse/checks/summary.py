"""The state of all the checks, in short."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

_OPEN_ERRORS = """
    select concat_ws(': ', 'Error in ' || record_id, check_name, sensor || ' ' || component, detail)
    from quality_issues
    where status = 'open' and severity = 'error'
    order by 1
    limit ?
"""
_UNMET_EXPECTATIONS = """
    select concat_ws(
        ': ',
        upper(severity[1]) || severity[2:] || ' in suite ' || suite,
        concat_ws(' on ', expectation, subject),
        printf('%d of %d rows, such as %s', n_unexpected, n_rows, detail),
        case when n_unexpected is null then detail end
    )
    from computed.check_results
    where not passed
    order by severity != 'error', suite, position
    limit ?
"""


@dataclass(frozen=True)
class Summary:
    findings: dict[str, dict[str, int]]  # how many are open, by severity and check
    n_expectations: int
    n_met: int
    suites_passed: bool
    faults: list[str]  # the first errors and unmet expectations, in words

    @property
    def passed(self) -> bool:
        return self.suites_passed and not self.count("error")

    def count(self, severity: str) -> int:
        return sum(self.findings.get(severity, {}).values())


def summarize(connection: DuckDBPyConnection, max_faults: int) -> Summary:
    findings: dict[str, dict[str, int]] = {}
    for severity, check_name, count in connection.execute(
        "select severity, check_name, count(*) from quality_issues where status = 'open' "
        "group by 1, 2 order by 3 desc, 2"
    ).fetchall():
        findings.setdefault(severity, {})[check_name] = count
    [(n_expectations, n_met, n_failed)] = connection.execute(
        "select count(*), count(*) filter (passed), count(*) filter (not passed and severity = 'error') "
        "from computed.check_results"
    ).fetchall()
    queries = (_OPEN_ERRORS, _UNMET_EXPECTATIONS) if "error" in findings else (_UNMET_EXPECTATIONS,)
    faults = [fault for query in queries for (fault,) in connection.execute(query, [max_faults]).fetchall()]
    return Summary(findings, n_expectations, n_met, not n_failed, faults)
