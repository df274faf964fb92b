"""The paper's theory at a finite load: the capacity at T=0 (Eq. 31) and App. A7."""
