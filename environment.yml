# For conda and Binder. tests/test_packaging.py keeps the packages equal to pyproject.toml's.
name: perturbation-workbook
channels:
  - conda-forge
dependencies:
  # Binder's builder reads only this form. Given a range, it picks a Python of its own.
  - python=3.12
  - anywidget>=0.9.13
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2.0
  - pillow>=10.1
  - psutil>=5.9.6
  - pyerfa>=2.0.1.3
  - scipy>=1.13
  - sgp4>=2.23
  - sympy>=1.13
  - tqdm>=4.66
  # To run the notebooks as tests, with: pytest notebooks
  - nbval>=0.11
  - pytest>=8.2
  - pytest-xdist>=3.6
  - pip
  - pip:
      - -e .
