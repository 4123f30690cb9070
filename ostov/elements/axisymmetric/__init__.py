"""The elements of a shell of revolution, for one Fourier harmonic: the shell itself and its ring beams."""
