from importlib import metadata

import explorer as ex


def test_the_version_is_that_of_the_installed_package():
    assert ex.__version__ == metadata.version("dendrite-explorer")
