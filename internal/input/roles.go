package input

import (
	"slices"
	"strings"
)

// The roles. A reader gets its column from [customerReader.choose]. Coordinates come in pairs, and are
// needed to find the header, so [locator] ranks them.
var (
	idRole = &role{
		name: "id", subject: "the ids are", setting: namedIDRole.setting,
		clues: append(slices.Clip(namedIDRole.clues),
			clue{guess, mentioning(idWords), isFirstAndDistinct}, clue{hint, named(orderNumbers), isDistinct}),
		noteUnused: noteLike("an id", "set id_column to it, or to none"),
	}
	// namedIDRole is the ids as far as they are known before the rows are read.
	namedIDRole = &role{
		name: "id", setting: func(o *CustomerOptions) string { return o.IDColumn },
		clues: []clue{{usual, named(" id "), nil}, {usual, named(customerIDs), nil}},
	}
	demandRole = &role{
		name: "demand", subject: "the demand is", setting: func(o *CustomerOptions) string { return o.DemandColumn },
		clues: []clue{
			{usual, named(" demand "), nil},
			{likely, named(demands), nil},
			{likely, func(h heading) bool { return len(h.words) == 2 && demands.has(h.words[0]) }, nil}, // demand_kg
			{likely, named(quantities), nil},
			{hint, namesLoad, some(startsWithDigit)},
		},
		noteUnused: noteLike("a load", "set demand_column to the one that counts, or to none"),
	}
	stopTimeRole = &role{
		name: "stop_time", subject: "the stop times are",
		setting: func(o *CustomerOptions) string { return o.StopTimeColumn },
		clues: []clue{
			{usual, namesStopTime(" stoptime "), nil},
			{likely, namesStopTime(stopTimes), nil},
			{guess, namesStopTime(stopDurations), (*customerReader).holdsStopTimes},
			{guess, namesStopTime(" duration "), (*customerReader).holdsStopTimes},
			{hint, either(mentioning(durationWords), namesStopTime(stopDurations)), some(hasDigit)},
		},
		noteUnused: noteLike("a stop's duration",
			"set stop_time_column to it (with stop_time_unit for bare numbers), or to none"),
	}
	// The day of delivery comes before a plain date, which beside it is mostly that of the order.
	dateRole = &role{
		name: "date", subject: "the dates are", setting: func(o *CustomerOptions) string { return o.DateColumn },
		clues: []clue{
			{usual, named(deliveryDates), (*customerReader).datesMostRows},
			{guess, namesDateOf(deliveredWords), (*customerReader).datesMostRows},
			{guess, namesDateOf(deliveryWords), (*customerReader).datesMostRows},
			{guess, namesDateOf(dispatchWords), (*customerReader).datesMostRows},
			{guess, namesPlannedDate, (*customerReader).datesMostRows},
			{usual, named(" date "), most(isDate)},
			{usual, named(plainDates), most(isDate)},
			{guess, namesDateOf(" due "), (*customerReader).datesMostRows}, // which may be the payment's
			{usual, named(deliveryDates), most(isDate)},
			{usual, named(orderDates), most(isDate)},
			// A list of customers may well say when each one joined, so only a history looks further.
			{likely, nil, inHistory((*customerReader).holdsDates)},
			{guess, named(" date day datum fecha " + deliveryDates + orderDates), inHistory(nil)}, // to blame its cells
			{hint, nil, inHistory(most(isDayAndMonth))},
		},
		noteUnused: (*customerReader).noteDatesUnused,
	}
	windowStartRole = &role{
		name: "window_start", subject: "the windows are",
		setting: func(o *CustomerOptions) string { return o.WindowStartColumn },
		clues:   []clue{{usual, named(" windowstart "), nil}, {guess, named(windowStarts), nearlyAll(isWindowEnd)}},
	}
	windowEndRole = &role{
		name: "window_end", subject: "the windows are",
		setting: func(o *CustomerOptions) string { return o.WindowEndColumn },
		clues:   []clue{{usual, named(" windowend "), nil}, {guess, named(windowEnds), nearlyAll(isWindowEnd)}},
	}
	windowRole = &role{
		name: "window", subject: "the windows are", setting: func(o *CustomerOptions) string { return o.WindowColumn },
		clues: []clue{
			{usual, named(" window "), holdsTimes(isWindow)}, {guess, named(wholeWindows), holdsTimes(isWindow)},
		},
	}
	pinRole = &role{
		name: "pin", setting: func(o *CustomerOptions) string { return o.PinColumn },
		clues: []clue{{hint, namesRound, nil}}, noteUnused: (*customerReader).noteRounds,
	}
	areaRole = &role{
		name: "area", subject: "the areas' codes are", setting: func(o *CustomerOptions) string { return o.AreaColumn },
		clues: []clue{
			{likely, func(h heading) bool { return namesPostcode(h) && h.mentions(deliveryWords+dispatchWords) }, holdsCodes},
			{usual, nil, (*customerReader).isAreaField},
			{likely, func(h heading) bool { return namesPostcode(h) && !h.mentions(billingWords) }, holdsCodes},
			{likely, namesPostcode, holdsCodes},
			{guess, func(h heading) bool { return !h.mentions(idWords) }, holdsLongCodes},
		},
	}

	kindRole = &role{
		name: "kind", subject: "the kinds of address are", setting: func(o *CustomerOptions) string { return o.KindColumn },
		clues: []clue{{usual, named(" kind "), nil}, {likely, named(kindNames), nil}},
	}
	routeRole = &role{
		name: "route", subject: "the routes are", setting: func(o *CustomerOptions) string { return o.RouteColumn },
		clues: []clue{
			{usual, named(" route "), nil}, {likely, named(routeNames), nil},
			{usual, named(" driver "), nil}, {likely, named(driverNames), nil},
		},
	}
	timeRole = &role{
		name: "time", subject: "the times are", setting: func(o *CustomerOptions) string { return o.TimeColumn },
		clues: []clue{{usual, named(" time "), nil}, {likely, named(finishTimes), nil}, {likely, named(plainTimes), nil}},
	}

	// These are only looked at, and no setting names them.
	orderRole   = &role{clues: []clue{{guess, named(orderNumbers), nil}}}
	productRole = &role{clues: []clue{{hint, mentioning(productWords), nil}}}
	addressRole = &role{clues: []clue{{hint, named(addressNames), nil}, {hint, namesAddress, nil}}}
	statusRole  = &role{
		clues:      []clue{{hint, either(namesStatus, namesCancellation), nil}, {hint, nil, some(isCancellation)}},
		noteUnused: (*customerReader).noteCancelled,
	}
	otherWindowRole = &role{
		clues: []clue{
			{hint, either(mentioning(windowWords), named(windowNames+windowStarts+windowEnds+wholeWindows)), some(isTimeLike)},
			{hint, containing(timeStems), holdsTimes(isWindow)},
			{hint, nil, isOneOfClockPair},
			{hint, nil, most(isSpanOfClocks)},
		},
		noteUnused: (*customerReader).noteWindowsUnused,
	}
)

const (
	customerIDs vocabulary = " customerid custid clientid customerno customernr customernumber kundenid kundennr " +
		"kundennummer klantnummer klantnr idclient numeroclient codeclient idcliente codigocliente codicecliente "
	idWords      vocabulary = " id nr no num number nummer numero ref reference identifier identifiant fid objectid uuid "
	orderNumbers vocabulary = " order orderid orderno ordernr ordernum ordernumber orderref orderreference " +
		"ordername auftrag auftragsnr auftragsnummer bestellnr bestellnummer ordernummer "
	productWords vocabulary = " sku item lineitem product article artikel artikelnr artikelnummer produit producto ean "
	addressNames vocabulary = " address address1 addr street streetaddress adres adresse straat strasse straße " +
		"anschrift direccion indirizzo endereco morada "
	postcodes vocabulary = " zip zipcode zip5 postcode postalcode postal plz postleitzahl cp cap cep pc4 pc6 postnummer " +
		"codepostal codigopostal zcta "
	billingWords vocabulary = " billing bill invoice rechnung factuur facturation "

	demands    vocabulary = " demand bedarf nachfrage demande demanda domanda vraag "
	quantities vocabulary = " quantity qty menge quantite cantidad quantita quantidade hoeveelheid "
	loadWords  vocabulary = " load loads weight volume cube cbm m3 kg kgs lb lbs tonnes litres liters gallons " +
		"pallet pallets parcels packages pieces boxes cases cartons crates totes colli quantity qty gewicht " +
		"volumen paletten pakete poids colis peso bultos "

	stopTimes vocabulary = " stoptime servicetime stoppzeit servicezeit haltezeit standzeit stoptijd tempsdarret " +
		"tempsdeservice tiempodeparada tiempodeservicio tempodisosta tempodeparada "
	stopDurations vocabulary = " serviceduration stopduration visitduration deliveryduration dropduration jobduration " +
		"taskduration durationofstop durationatstop dwell dwelltime timeatstop timeperstop timeonsite onsitetime " +
		"timeatlocation timeatcustomer unloadtime unloadingtime unloadduration unloadingduration handlingtime "
	durationWords vocabulary = " duration dwell minutes mins dauer duree duracion durata duur "

	deliveryDates vocabulary = " deliverydate deliveryday deliverydatetime servicedate visitdate routedate lieferdatum " +
		"liefertag leverdatum bezorgdatum datelivraison datedelivraison fechaentrega fechadeentrega dataconsegna " +
		"datadiconsegna dataentrega datadeentrega deliveryd " // the last is cut short in a Shapefile
	plainDates vocabulary = " date datum fecha data dato дата 日期 日付 day tag dag jour dia giorno datetime timestamp "
	orderDates vocabulary = " orderdate orderday shipdate shippingdate dispatchdate bestelldatum auftragsdatum " +
		"besteldatum orderdatum datecommande datedecommande fechapedido fechadepedido dataordine datapedido "
	deliveredWords vocabulary = " delivered geliefert zugestellt geleverd bezorgd livre livree entregado consegnato "
	deliveryWords  vocabulary = " delivery deliver deliv dlv drop dropoff visit scheduled liefer lieferung zustell " +
		"zustellung auslieferung lever levering aflever bezorg bezorging livraison entrega consegna leverans leverings " +
		"dostawy doruceni toimitus "
	plannedWords vocabulary = " eta arrival required need needed requested wanted wunschtermin wunschdatum planned " +
		"promised del route tour run round slot service appointment "
	dispatchWords vocabulary = " ship shipping shipped shipment dispatch dispatched despatch fulfilled fulfilment " +
		"fulfillment versand verzend expedition envio spedizione "
	// whenWords stand beside an event in the name of its date.
	whenWords vocabulary = " at on dt ts time termin zeit moment am op le el il de di for by utc gmt local " +
		"actual planned requested expected promised preferred confirmed estimated souhaitee prevue prevista paiva "

	windowStarts vocabulary = " windowstart windowfrom windowopen windowbegin timewindowstart timewindowfrom twstart " +
		"twfrom twopen deliverywindowstart deliverywindowfrom slotstart earliest earliesttime earliestarrival " +
		"earliestdelivery readytime timefrom fromtime deliverafter deliveryfrom notbefore opentime openingtime opens " +
		"zeitfenstervon lieferfenstervon tijdvenstervan "
	windowEnds vocabulary = " windowend windowto windowclose timewindowend timewindowto twend twto twclose " +
		"deliverywindowend deliverywindowto slotend latest latesttime latestarrival latestdelivery duetime timeto " +
		"totime deliverby deliverbefore deliveryto deliveryuntil notafter closetime closingtime closes " +
		"zeitfensterbis lieferfensterbis tijdvenstertot "
	wholeWindows vocabulary = " window timewindow tw deliverywindow deliverytimewindow slot timeslot deliveryslot " +
		"zeitfenster lieferfenster tijdvenster creneau franjahoraria "
	windowWords vocabulary = " window windows timewindow tw slot timeslot earliest zeitfenster lieferfenster " +
		"tijdvenster creneau franja ventana "
	windowNames vocabulary = " starttime endtime timestart timeend openinghours deadline appointment appointmenttime "
	timeStems   vocabulary = " time hour zeit tijd hora heure orari tid godzin "
	endWords    vocabulary = " from to start end after before until von bis ab van tot debut fin desde hasta "

	roundWords vocabulary = " run round route tour wave trip shift runde ronde rit tournee ruta rota giro welle " +
		"tournr tournummer tourennummer tourennr ritnummer routenummer "

	routeNames vocabulary = " route routeid routeno routenr routenumber routename routecode tour tourid tournr " +
		"tournummer round roundid trip tripid run runid tournee ruta rota rit ritnummer "
	driverNames vocabulary = " driver driverid driverno drivername courier courierid rider riderid vehicle vehicleid " +
		"van vanid fahrer chauffeur conductor autista motorista bezorger "
	kindNames   vocabulary = " kind addresskind addresstype stoptype locationtype customertype "
	finishTimes vocabulary = " deliveredat deliveredtime deliverytime deliverydatetime deliverytimestamp completedat " +
		"completedtime completiontime finishedat finishtime scantime scannedat podtime actualtime lieferzeit zustellzeit "
	plainTimes vocabulary = " timestamp datetime delivered completed zeit uhrzeit zeitstempel tijd tijdstip " +
		"heure hora ora "
)

func mentioning(v vocabulary) matcher { return func(h heading) bool { return h.mentions(v) } }

// containing matches a compound too, such as Lieferzeit.
func containing(stems vocabulary) matcher {
	return func(h heading) bool {
		return slices.ContainsFunc(strings.Fields(string(stems)), func(stem string) bool {
			return strings.Contains(h.whole(), stem)
		})
	}
}

func either(a, b matcher) matcher { return func(h heading) bool { return a(h) || b(h) } }

func namesLoad(h heading) bool {
	return h.mentions(loadWords) || loadWords.has(h.unit) || named(" units items size copies ")(h)
}

func namesAddress(h heading) bool {
	return h.mentions(addressNames) && !h.mentions(" email mail e ip ")
}

func namesPostcode(h heading) bool {
	return h.mentions(postcodes) || postcodes.has(h.whole()) || h.mentions(" post ") && h.mentions(" code ")
}

// namesRound matches Run and delivery_route_no, but not route_km.
func namesRound(h heading) bool {
	return h.mentions(roundWords) && h.hasOnly(roundWords+idWords+deliveryWords+" name code ")
}

// namesDateOf matches the name of an event's date, such as Requested delivery or Liefertermin.
func namesDateOf(event vocabulary) matcher {
	const when = plainDates + whenWords
	isCompound := func(word string) bool {
		return slices.ContainsFunc(strings.Fields(string(event)), func(stem string) bool {
			rest, hasStem := strings.CutPrefix(word, stem)
			return hasStem && when.has(rest)
		})
	}
	return func(h heading) bool {
		isOfEvent := h.mentions(event) && (h.hasOnly(event+deliveryWords+when) || h.mentions(plainDates))
		return (isOfEvent || slices.ContainsFunc(h.words, isCompound)) && !h.mentions(" last first previous next ")
	}
}

// namesPlannedDate matches ETA and Required date, but not Payment required.
func namesPlannedDate(h heading) bool {
	return h.mentions(plannedWords) && h.hasOnly(plannedWords+plainDates+whenWords)
}

// inHistory limits a test, which may be nil, to the verbs that need dates.
func inHistory(holds content) content {
	return func(r *customerReader, c int) bool {
		return r.options.Days == ManyDays && (holds == nil || holds(r, c))
	}
}
