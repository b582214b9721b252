package export

const cFunctions = `
/* One state for each channel. */
typedef struct {
    double z[APZ_SECTIONS][2];
} apz_state;

static inline void apz_reset(apz_state *state)
{
    for (int i = 0; i < APZ_SECTIONS; i++) {
        state->z[i][0] = state->z[i][1] = 0.0;
    }
}

/* Filters one sample, in transposed direct form II. */
static inline double apz_process(apz_state *state, double x)
{
    for (int i = 0; i < APZ_SECTIONS; i++) {
        const double *c = apz_coefficients[i];
        double *z = state->z[i];
        const double y = c[0] * x + z[0];
        z[0] = c[1] * x - c[3] * y + z[1];
        z[1] = c[2] * x - c[4] * y;
        x = y;
    }
    return x;
}

#endif
`

func writeC(j *job) error {
	all := stages(j.cascade)
	j.head("//", "Each row is b0, b1, b2, a1, a2", subtractsFeedback)
	j.printf("#ifndef APZ_FILTER_H\n#define APZ_FILTER_H\n\n")
	j.printf("#define APZ_SAMPLE_RATE %s\n#define APZ_SECTIONS %d\n\n", floatLiteral(j.rateHz), len(all))
	j.printf("static const double apz_coefficients[APZ_SECTIONS][5] = {\n")
	for _, s := range all {
		j.printf("    {%s},\n", join(s.coefficients(plainFeedback), ", ", floatLiteral))
	}
	j.printf("};\n%s", cFunctions)
	return nil
}
