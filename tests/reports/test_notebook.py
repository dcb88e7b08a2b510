import sys
from xml.etree import ElementTree

from ipykernel.kernelspec import write_kernel_spec
from jupyter_client.manager import KernelManager


def test_a_real_kernel_shows_the_pictures(root, tmp_path, monkeypatch):
    write_kernel_spec(tmp_path / "kernels" / "ours")
    for variable in "JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
        monkeypatch.setenv(variable, str(tmp_path))
    manager = KernelManager(kernel_name="ours")
    assert manager.kernel_spec.argv[0] == sys.executable
    manager.start_kernel(cwd=root)
    client = manager.client()

    def words_shown(code):
        messages = []
        client.execute_interactive(code, output_hook=messages.append, timeout=120)
        [result] = [m["content"] for m in messages if m["msg_type"] == "execute_result"]
        return " ".join(ElementTree.fromstring(result["data"]["image/svg+xml"]).itertext())

    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
        read = "import treecvrp; tree = treecvrp.read('examples/village.csv', 10); tree"
        assert "Q = 10, LB 134" in words_shown(read)
        assert "Cost 136, LB 134" in words_shown("treecvrp.solve(tree)")
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
