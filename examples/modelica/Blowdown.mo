model Blowdown "An insulated vessel of rich gas is vented through an orifice, with its contents well mixed"
  class Fluid "A model that thermo-pkg export wrote"
    extends ExternalObject;
    function constructor
      input String path;
      output Fluid fluid;
      external "C" fluid = openFluid(path)
        annotation(Include = "#include \"thermo_modelica.c\"", Library = "thermo_pkg");
    end constructor;
    function destructor
      input Fluid fluid;
      external "C" closeFluid(fluid);
    end destructor;
  end Fluid;

  pure function flash "The stable state, in SI and per mole. The specifications are numbered as in thermo_pkg.h."
    input Fluid fluid;
    input Real z[:];
    input Integer first;
    input Real a;
    input Integer second;
    input Real b;
    output Real state[8] "T, P, V, H, S, U, the vapor fraction and the molar mass";
    external "C" flashFluid(fluid, z, size(z, 1), first, a, second, b, state);
  end flash;

  constant Integer THERMO_T = 0, THERMO_P = 1, THERMO_V = 2, THERMO_S = 4, THERMO_U = 5;

  parameter Real z[3] = {0.665, 0.035, 0.30} "Methane, ethane and propane";
  parameter Real volume(unit = "m3") = 2.8, orifice(unit = "m2") = 6.7e-5;
  parameter Real T_start(unit = "K") = 303.15, P_start(unit = "Pa") = 117e5;
  parameter Fluid fluid = Fluid("gas.model");
  parameter Real start[8] = flash(fluid, z, THERMO_T, T_start, THERMO_P, P_start);

  Real moles(unit = "mol"), energy(unit = "J"), vented(unit = "mol/s");
  Real state[8] = flash(fluid, z, THERMO_V, volume / moles, THERMO_U, energy / moles);
  Real T(unit = "K") = state[1], P(unit = "Pa") = state[2], vapor_fraction = state[7];
  Real isentrope[8] = flash(fluid, z, THERMO_P, P, THERMO_S, start[5]) "Such a vessel keeps its molar entropy";
  Real T_error(unit = "K") = T - isentrope[1];
initial equation
  moles = volume / start[3];
  energy = moles * start[6];
equation
  vented = 0.65 * orifice * sqrt(P / (state[3] * state[8])) "Choked flow";
  der(moles) = -vented;
  der(energy) = -vented * state[4];
end Blowdown;
