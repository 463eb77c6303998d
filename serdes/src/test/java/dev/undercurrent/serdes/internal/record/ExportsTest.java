package dev.undercurrent.serdes.internal.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.serdes.internal.config.Configuration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records as services and dashboards export them. */
class ExportsTest {
    @Test
    void oneSenmlNameWithSeveralUnitsIsSeveralSeriesUnlessTheSettingsTellThemApartAlready() {
        String pack = "[{'bn':'d','bu':'%RH','v':20},{'u':'lon','v':24.3},{'v':21},{'n':'x','u':'Cel','v':1}]";
        assertThat(new Decoding("format: senml").of(null, pack))
                .containsExactly("d{unit=%RH} [20.0]", "d{unit=lon} [24.3]", "d{unit=%RH} [21.0]", "dx [1.0]");
        assertThat(new Decoding("format: senml, series: [name, unit]").of(null, pack))
                .contains("d.%RH [20.0]", "d.lon [24.3]");
    }

    @Test
    void prometheusAnswersGiveASeriesForEachSetOfLabels() {
        Decoding decoding = new Decoding("format: prometheus");
        assertThat(
                        decoding.of(
                                null,
                                "{'status':'success','data':{'resultType':'matrix','result':[{'metric':{'__name__':'up','job':'a'},'values':[[1700000000.5,'1'],[1700000060,'NaN']]},{'metric':{},'value':[1700000000,'2']}]}}"))
                .containsExactly(
                        "up{job=a} [1.0] 2023-11-14T22:13:20.500Z",
                        "up{job=a} [NaN] 2023-11-14T22:14:20Z",
                        "value [2.0] 2023-11-14T22:13:20Z");
        assertThat(decoding.of(null, "{'status':'error','errorType':'timeout','error':'too slow'}"))
                .singleElement()
                .asString()
                .contains("too slow");
    }

    @Test
    void listsBesideAListOfTimesAreReadItemByItemAndOldestFirst() {
        Decoding decoding = new Decoding("each: [results, at], series: id, time: at, value: /quote/0/close");
        assertThat(
                        decoding.of(
                                null,
                                "{'results':[{'id':'a','at':['2024-01-02','2024-01-01'],'quote':[{'close':[2,null]}]},{'id':'b','at':[1,2],'quote':[{'close':[1]}]}]}"))
                .containsExactly(
                        "a [NaN] 2024-01-01T00:00:00Z",
                        "a [2.0] 2024-01-02T00:00:00Z",
                        "unreadable: there are 2 times, but the list \"/quote/0/close\" has another length");
    }

    @Test
    void whereLeavesOutWhatItExcludesAndKeepsWhatIsNew() {
        String records = "[{'type':'heartbeat'},{'type':'new','value':1},{'value':2}]";
        assertThat(new Decoding("where: {type: {not: 'heart*'}}").of("k", records))
                .containsExactly("skipped", "k [1.0]", "k [2.0]");
        assertThat(new Decoding("where: {type: {is: '*', not: [heartbeat]}}").of("k", records))
                .containsExactly("skipped", "k [1.0]", "skipped");
        assertThatThrownBy(() -> Configuration.parse("t", "input: {where: {type: {nor: a}}}", Map.of()))
                .hasMessageContaining("nor");
    }

    @ParameterizedTest
    @CsvSource({
        "1.03 s,ms,1030",
        "250µs,ms,0.25",
        "2 mins,s,120",
        "1.5 GiB,MiB,1536",
        "8 Mb/s,kB/s,1000",
        "1.2K req/s,req/s,1200",
        "1.2 Mil,count,1200000",
        "950,K,0.95",
        "45%,%,45",
        "-3 °C,°C,-3",
        "7,ms,7"
    })
    void aValueIsConvertedToItsFieldsUnit(String text, String unit, double value) {
        assertThat(new Decoding("value: v, units: {v: '" + unit + "'}").of("k", "{'v':'" + text + "'}"))
                .containsExactly("k [" + value + "]");
    }

    @Test
    void aUnitThatIsNotSetOrIsOfAnotherKindIsRejected() {
        assertThat(new Decoding("value: v").of("k", "{'v':'5 ms'}"))
                .singleElement()
                .asString()
                .contains("input.units", "{v: ms}");
        assertThat(new Decoding("value: v, units: {v: ms}").of("k", "{'v':'5 m'}"))
                .singleElement()
                .asString()
                .contains("cannot be converted to ms");
    }

    @Test
    void aDecimalInBase64NamesTheConnectorsSettingAndAWordDoesNot() {
        for (String value : List.of("'BNI='", "'AeJA'", "{'scale':2,'value':'BNI='}")) {
            assertThat(new Decoding("").of("k", "{'value':" + value + "}"))
                    .singleElement()
                    .asString()
                    .contains("decimal.handling.mode");
        }
        assertThat(new Decoding("").of("k", "{'value':'Open'}"))
                .singleElement()
                .asString()
                .endsWith("is not a number");
    }
}
