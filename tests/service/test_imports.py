"""The import check compares siblings, so a circle through a package's own module is sought here."""

from graphlib import TopologicalSorter

import grimp


def test_no_module_imports_itself_by_way_of_others():
    graph = grimp.build_graph("engine", "schemas", "service", "shorecount", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    in_order = list(TopologicalSorter(imports).static_order())  # which names any circle
    assert in_order.index("service.jobs.estimators") < in_order.index("service.jobs.record")
