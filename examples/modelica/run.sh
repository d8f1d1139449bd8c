#!/usr/bin/env bash
# Runs Blowdown.mo in OpenModelica, with thermo-pkg on the PATH. Usage: run.sh [FOLDER]
# If there is no omc, it installs conda-forge's in the folder, which takes 400 MB of downloads.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:-blowdown}" && cd "${1:-blowdown}"

omc=(omc)
if ! command -v omc > /dev/null; then
    installer=$(command -v micromamba || command -v mamba || command -v conda) || {
        echo "This needs omc on the PATH, or else micromamba, mamba or conda to install it." >&2
        exit 1
    }
    [ -d openmodelica ] || "$installer" create --quiet --yes --prefix "$PWD/openmodelica" \
        --override-channels --channel conda-forge "omcompiler=1.26"
    omc=("$installer" run --prefix "$PWD/openmodelica" omc)
fi

thermo-pkg export methane ethane propane --output gas.model
cp "$here/Blowdown.mo" "$here/thermo_modelica.c" .
cat > blowdown.mos <<END
loadFile("Blowdown.mo");
// conda-forge's compiler has an older C library than the system's, which the program will use.
setLinkerFlags("-L$PWD -Wl,-rpath,$PWD,--allow-shlib-undefined");
simulate(Blowdown, stopTime = 400, numberOfIntervals = 8, tolerance = 1e-9, outputFormat = "csv",
         variableFilter = "T|P|vapor_fraction|T_error");
getErrorString();
END
rm -f Blowdown_res.csv
"${omc[@]}" blowdown.mos > omc.log
[ -s Blowdown_res.csv ] || { cat omc.log >&2; exit 1; }

# The last column is how far T is from the isentrope's, which a flash at P and S gives.
awk -F, '
    BEGIN { print "time, s   P, bar     T, K   vapor   error, K" }
    NR == 1 { for (i = 1; i <= NF; i++) at[substr($i, 2, length($i) - 2)] = i; next }
    $1 != time || NR == 2 {
        time = $1; error = $at["T_error"]; if (error * error > 1e-6) failed = 1
        printf "%7.0f %8.2f %8.2f %7.4f %10.1e\n", time, $at["P"] / 1e5, $at["T"], $at["vapor_fraction"], error
    }
    END { exit failed || time != 400 }
' Blowdown_res.csv
