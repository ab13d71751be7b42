import pytest

from lifesim_xl.cli import main
from tests.support.windows.excel import Excel


@pytest.fixture(scope="session")
def running_excel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("추가 기능")
    assert main(["setup", "--to", str(folder)]) == 0
    running = Excel(folder / "lifesim.xlam")
    yield running
    running.quit()


@pytest.fixture
def excel(running_excel):
    running_excel.application.reset()
    return running_excel
