#include "io/tables/atmosphere_table.hpp"

#include "gas/air.hpp"
#include "tests/support/checks.hpp"

namespace aeroheat {
namespace {

std::vector<AtmosphereLevel> levels_in(std::string_view text) {
  return complete_levels(read_atmosphere_rows(text, "day.csv"), Atmosphere(), gas_constant);
}

TEST(AtmosphereTable, IsReadAsPeopleWriteIt) {
  for (const char* text :
       {"altitude,temperature,density\n10000,220,0.4\n30000,230,0.02\n",
        "altitude_m,T_K,p_Pa,rho_kg_m3\n30000,230,1320.4,0.02\n10000,220,25261,0.4\n",
        "# A cold day\r\nHeight (km);Temp (degC);Density (g/m3)\r\n10;-53,15;400\r\n30;-43,15;20\r\n",
        "z T p\n10000 220 25261\n30000 230 1320.4\n",
        "alt [km]\tpressure [hPa]\trho\twind\n10\t252.61\t0.4\t9\n30\t13.204\t0.02\t3\n"}) {
    SCOPED_TRACE(text);
    const std::vector<AtmosphereLevel> levels = levels_in(text);
    ASSERT_EQ(levels.size(), 2U);
    EXPECT_EQ(levels[1].altitude, 30e3);
    EXPECT_THAT(levels[0].air.density, within(1e-4, 0.4));
    EXPECT_THAT(levels[0].air.pressure, within(1e-4, 25261));
    EXPECT_THAT(levels[1].air.temperature, within(1e-4, 230));
  }
}

TEST(AtmosphereTable, IsRefusedWithItsLineWhereItCannotBeRight) {
  for (const auto& [text, place, complaint] : std::vector<std::array<std::string, 3>>{
           {"altitude,temperature\n0,288\n1000,280\n", ":1", "its density or its pressure"},
           {"altitude,density\n0,1.2\n", ":2", "at least two levels"},
           {"altitude,density\n0,1.2\n10,0.4\n20,0.09\n", ":4", "if the altitude is in km"},
           {"altitude,density\n0,1.2\n5000,0.7\n5000,0.7\n9000,0.5\n", ":4", "rise or fall"},
           {"altitude,density\n0,1.2\n5000,\n9000,0.5\n", ":3", "has no value"},
           {"altitude,density\n0,1225\n5000,736\n", ":2", "must be between"},
           {"altitude,density\n0,0.015\n5000,0.01\n", ":2", "check 'planet'"},
           {"altitude,temperature,density\n0,15,1.2\n5000,-17,0.7\n", ":2", "temperature is 15"},
           {"altitude,temperature,pressure,density\n0,288,1013,1.2\n5000,255,540,0.7\n", ":2", "check their units"},
           {"altitude (furlongs),density\n0,1.2\n25,0.7\n", ":1", "is not known"}}) {
    EXPECT_THAT(message_of<InputError>([&, text = text] { levels_in(text); }),
                AllOf(HasSubstr("day.csv" + place), HasSubstr(complaint)))
        << text;
  }
}

}  // namespace
}  // namespace aeroheat
